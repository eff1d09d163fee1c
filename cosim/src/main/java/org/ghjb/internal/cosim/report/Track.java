package org.ghjb.internal.cosim.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ghjb.internal.plants.Vectors;

/**
 * The path of a direction and its cones on the unit sphere, in bounded memory. A point is kept once something has moved
 * by a given distance, which doubles when there are too many, so the shape survives however long the run is.
 */
final class Track {
    static final int MAX_POINTS = 800;
    private static final int DIRECTION = 3;
    private static final int CONE = 4;

    private List<Point> points = new ArrayList<>();
    private double spacing = 0.004;
    private Point last;
    private Point closest;

    /** The view is the unit direction, then each cone's unit axis and half-angle. Clearance is to the nearest cone. */
    private record Point(double time, double[] view, double clearance) {}

    /** Takes a view whose vectors may have any length. One that has no direction is passed over. */
    void add(double time, double[] view) {
        normalize(view, 0);
        double clearance = Math.PI;
        for (int at = DIRECTION; at < view.length; at += CONE) {
            normalize(view, at);
            double cosine = Vectors.clamp(Vectors.dot(view, 0, view, at, DIRECTION), -1, 1);
            clearance = Math.min(clearance, Math.acos(cosine) - view[at + DIRECTION]);
        }
        if (!Vectors.isFinite(view, 0, view.length)) {
            return;
        }
        last = new Point(time, view, clearance);
        closest = closest == null || clearance < closest.clearance ? last : closest;
        keepIfApart(last);
        while (points.size() > MAX_POINTS) {
            List<Point> dense = points;
            points = new ArrayList<>();
            spacing *= 2;
            dense.forEach(this::keepIfApart);
        }
    }

    /** Writes the fields {@code track} and, unless that is empty, {@code closest}. */
    void write(JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("track");
        for (Point point : points) {
            write(json, point);
        }
        if (last != null) {
            write(json, last);
        }
        json.writeEndArray();
        if (closest != null) {
            json.writeFieldName("closest");
            write(json, closest);
        }
    }

    private void keepIfApart(Point point) {
        boolean isApart = points.isEmpty();
        for (int i = 0; !isApart && i < point.view.length; i++) {
            isApart = Math.abs(point.view[i] - points.get(points.size() - 1).view[i]) > spacing;
        }
        if (isApart) {
            points.add(point);
        }
    }

    private static void normalize(double[] view, int at) {
        double length = Math.sqrt(Vectors.dot(view, at, view, at, DIRECTION));
        for (int i = at; i < at + DIRECTION; i++) {
            view[i] /= length;
        }
    }

    private static void write(JsonGenerator json, Point point) throws IOException {
        json.writeStartObject();
        json.writeNumberField("time", point.time);
        json.writeNumberField("clearance", (float) point.clearance);
        json.writeFieldName("direction");
        Plots.writeFloats(json, Arrays.copyOf(point.view, DIRECTION));
        json.writeArrayFieldStart("cones");
        for (int at = DIRECTION; at < point.view.length; at += CONE) {
            json.writeStartObject();
            json.writeFieldName("axis");
            Plots.writeFloats(json, Arrays.copyOfRange(point.view, at, at + DIRECTION));
            json.writeNumberField("halfAngle", (float) point.view[at + DIRECTION]);
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }
}
