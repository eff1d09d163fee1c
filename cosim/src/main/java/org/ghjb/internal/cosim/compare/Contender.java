package org.ghjb.internal.cosim.compare;

import org.ghjb.internal.cosim.report.Page;

/** The controllers of a comparison, in the order in which they are shown. */
enum Contender {
    GHJB("ghjb", "ghjb", Page.BLUE),
    OCP("ocp", "Open-loop optimum", "#1b2330"),
    MPC("mpc", "MPC", "#0e9f76"),
    LQR("lqr", "Constrained LQR", "#52b2e6"),
    OD_CLF("od-clf", "OD-CLF-CBF-QP", "#e69f00"),
    RES_CLF("res-clf", "RES-CLF-CBF-QP", "#c870ab");

    /** Its name in compare.json. */
    final String key;

    final String label;
    final String color;

    Contender(String key, String label, String color) {
        this.key = key;
        this.label = label;
        this.color = color;
    }
}
