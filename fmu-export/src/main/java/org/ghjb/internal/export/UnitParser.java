package org.ghjb.internal.export;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads Modelica's unit notation ({@code kg.m2/s}) and the ways people type it ({@code kg*m^2/s}, {@code kg m² s⁻¹}).
 * A product after a slash, as in {@code J/kg.K}, is read in two ways by different people, and so is refused.
 */
final class UnitParser {
    private static final int MAX_LENGTH = 100;
    private static final Pattern SYMBOL = Pattern.compile("[\\p{L}°%]+|1");
    private static final Pattern POWER =
            Pattern.compile("(?:\\^|\\*\\*)?([+-]?\\d{1,2})(?!\\d)|\\^\\(([+-]?\\d{1,2})\\)");
    private static final Pattern DIVIDE = Pattern.compile(" */ *");
    private static final Pattern MULTIPLY = Pattern.compile(" *[.*·⋅-] *| +");
    private static final Pattern OPEN = Pattern.compile("\\( *");
    private static final Pattern CLOSE = Pattern.compile(" *\\)");

    private static final Map<Character, Double> PREFIXES = Map.of(
            'G', 1e9, 'M', 1e6, 'k', 1e3, 'h', 1e2, 'd', 1e-1, 'c', 1e-2, 'm', 1e-3, 'u', 1e-6, 'μ', 1e-6, 'n', 1e-9);
    private static final Set<String> TAKE_PREFIXES =
            Set.of("m g s A K mol cd rad Hz N Nm Nms Pa bar J W Wh C Ah V Ohm Ω F H T Wb l L".split(" "));
    private static final Map<String, PhysicalUnit> SYMBOLS = new HashMap<>();

    static {
        PhysicalUnit.BASE_UNITS.forEach(name -> SYMBOLS.put(name, PhysicalUnit.base(name)));
        SYMBOLS.put("1", PhysicalUnit.ONE);
        define("%", 0.01, "1");
        define("g", 1e-3, "kg");
        define("t", 1e3, "kg");
        define("lb lbm", 0.45359237, "kg");
        define("in", 0.0254, "m");
        define("ft", 0.3048, "m");
        define("mi", 1609.344, "m");
        define("l L", 1e-3, "m3");
        define("sec", 1, "s");
        define("min", 60, "s");
        define("h hr", 3600, "s");
        define("d", 86400, "s");
        define("Hz", 1, "1/s");
        define("deg °", Math.PI / 180, "rad");
        define("arcmin", Math.PI / 10800, "rad");
        define("arcsec", Math.PI / 648000, "rad");
        define("rev", 2 * Math.PI, "rad");
        define("rpm RPM", 1, "rev/min");
        define("mph", 1, "mi/h");
        define("kph", 1, "km/h");
        define("kn knot", 1852, "m/h");
        define("N", 1, "kg.m/s2");
        define("lbf", 4.4482216152605, "N");
        define("J Nm", 1, "N.m");
        define("Nms", 1, "N.m.s");
        define("Pa", 1, "N/m2");
        define("bar", 1e5, "Pa");
        define("psi", 1, "lbf/in2");
        define("W", 1, "J/s");
        define("Wh", 1, "W.h");
        define("C", 1, "A.s");
        define("Ah", 1, "A.h");
        define("V", 1, "W/A");
        define("Ohm Ω", 1, "V/A");
        define("F", 1, "C/V");
        define("Wb", 1, "V.s");
        define("H", 1, "Wb/A");
        define("T", 1, "Wb/m2");
        defineTemperature("C", 1, 273.15);
        defineTemperature("F", 5.0 / 9, 459.67 * 5 / 9);
    }

    private final String text;
    private int position;

    private UnitParser(String text) {
        this.text = text;
    }

    static Optional<PhysicalUnit> parse(String text) {
        if (text.length() > MAX_LENGTH) {
            return Optional.empty();
        }
        // Compatibility normalization turns superscripts into digits, and the micro and ohm signs into Greek letters.
        UnitParser parser = new UnitParser(Normalizer.normalize(text, Normalizer.Form.NFKC)
                .replace('−', '-')
                .strip());
        return parser.quotient()
                .filter(unit -> parser.position == parser.text.length())
                .filter(unit -> unit.factor() > 0 && Double.isFinite(unit.factor()));
    }

    private static void define(String symbols, double factor, String unit) {
        for (String symbol : symbols.split(" ")) {
            SYMBOLS.put(symbol, parse(unit).orElseThrow().scaled(factor));
        }
    }

    private static void defineTemperature(String scale, double factor, double offset) {
        PhysicalUnit unit = new PhysicalUnit(factor, offset, SYMBOLS.get("K").exponents());
        SYMBOLS.put("deg" + scale, unit);
        SYMBOLS.put("°" + scale, unit);
    }

    private Optional<PhysicalUnit> quotient() {
        Optional<PhysicalUnit> unit = factor();
        while (unit.isPresent() && !at(DIVIDE) && !at(CLOSE) && take(MULTIPLY) != null) {
            unit = timesFactor(unit.get(), 1);
        }
        while (unit.isPresent() && take(DIVIDE) != null) {
            unit = timesFactor(unit.get(), -1);
        }
        return unit;
    }

    private Optional<PhysicalUnit> timesFactor(PhysicalUnit left, int power) {
        return factor().map(right -> left.times(right, power));
    }

    private Optional<PhysicalUnit> factor() {
        Optional<PhysicalUnit> unit = take(OPEN) != null ? quotient().filter(inner -> take(CLOSE) != null) : symbol();
        Matcher power = take(POWER);
        if (power == null) {
            return unit;
        }
        int exponent = Integer.parseInt(power.group(power.group(1) != null ? 1 : 2));
        return unit.filter(base -> !base.equals(PhysicalUnit.ONE)).map(base -> PhysicalUnit.ONE.times(base, exponent));
    }

    private Optional<PhysicalUnit> symbol() {
        Matcher match = take(SYMBOL);
        if (match == null) {
            return Optional.empty();
        }
        String symbol = match.group();
        if (SYMBOLS.containsKey(symbol)) {
            return Optional.of(SYMBOLS.get(symbol));
        }
        String rest = symbol.substring(1);
        return Optional.ofNullable(PREFIXES.get(symbol.charAt(0)))
                .filter(prefix -> TAKE_PREFIXES.contains(rest))
                .map(prefix -> SYMBOLS.get(rest).scaled(prefix));
    }

    private boolean at(Pattern pattern) {
        return matcher(pattern).lookingAt();
    }

    /** Moves past the pattern and returns its match, or returns null if the text does not go on with it. */
    private Matcher take(Pattern pattern) {
        Matcher matcher = matcher(pattern);
        if (!matcher.lookingAt()) {
            return null;
        }
        position = matcher.end();
        return matcher;
    }

    private Matcher matcher(Pattern pattern) {
        return pattern.matcher(text).region(position, text.length());
    }
}
