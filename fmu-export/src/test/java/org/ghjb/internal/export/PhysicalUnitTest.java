package org.ghjb.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PhysicalUnitTest {
    private static PhysicalUnit unit(String text) {
        return PhysicalUnit.parse(text).orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"N.m.s", "Nms", "N*m*s", "N-m-s", "kg m² s⁻¹", "kg * m^2 / s", "kg·m**2·s^(-1)", "(J/s).s2"})
    void spellingsOfAngularMomentumAgree(String text) {
        assertThat(unit(text).exponents()).containsExactly(1, 2, -1, 0, 0, 0, 0, 0);
        assertThat(unit(text).factor()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({
        "36, km/h, 10, m/s",
        "180, deg/s, 30, rpm",
        "1, ft/s/s, 30.48, cm/s2",
        "250, mN.m, 0.25, Nm",
        "212, degF, 100, °C",
        "20, degC, 293.15, K",
        "60, degC/min, 1, K/s",
        "1, kWh, 3.6, MJ",
        "1, J/(g.K), 1000, J/(kg.K)",
        "1000, µm, 1, mm",
        "50, %, 0.5, 1"
    })
    void converts(double value, String from, double expected, String to) {
        assertThat(unit(from).converterTo(unit(to)).applyAsDouble(value)).isCloseTo(expected, withinPercentage(1e-11));
    }

    @ParameterizedTest
    @CsvSource({"m, m/s", "Hz, rad/s", "deg, 1", "kg, N"})
    void refusesAnotherDimension(String from, String to) {
        assertThat(unit(from).convertsTo(unit(to))).isFalse();
        assertThatIllegalArgumentException().isThrownBy(() -> unit(from).converterTo(unit(to)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "furlong", "J/kg.K", "m/", "(m", "m)", "m^", "m123", "10", "100 m", "m^0.5", "kdeg"})
    void doesNotGuess(String text) {
        assertThat(PhysicalUnit.parse(text)).isEmpty();
    }

    @Test
    void anyTextGivesAUsableUnitOrNone() {
        Random random = new Random(1);
        String alphabet = "mskgN129()./*^- ²°";
        for (int i = 0; i < 5000; i++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(9), 0, alphabet.length()).forEach(c -> text.append(alphabet.charAt(c)));
            PhysicalUnit.parse(text.toString())
                    .ifPresent(unit -> assertThat(unit.factor()).isPositive().isFinite());
        }
    }
}
