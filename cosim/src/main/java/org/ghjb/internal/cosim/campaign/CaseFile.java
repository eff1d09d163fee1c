package org.ghjb.internal.cosim.campaign;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.ghjb.BadInputException;
import org.ghjb.internal.io.TextFile;
import org.ghjb.internal.symbolic.parse.Nearest;
import org.ghjb.internal.symbolic.parse.Typography;

/**
 * Cases from a CSV file as spreadsheets save it: with commas, semicolons, tabs or bars between the cells, decimal points
 * or commas, a title above the header, comments and empty rows.
 */
final class CaseFile implements Cases {
    private static final int MAX_MEGABYTES = 128;
    private static final int MAX_TITLE_LINES = 100;
    private static final Pattern WORD =
            Pattern.compile("(?i)\\b(?!true\\b|false\\b)\\p{L}", Pattern.UNICODE_CHARACTER_CLASS);
    /** With its space, since a row that begins with #N/A or #DIV/0! is a faulty case. */
    private static final Pattern COMMENT = Pattern.compile("^ *#(?: |$)");

    private final Path file;
    private final List<String> names = new ArrayList<>();
    private final List<double[]> rows = new ArrayList<>();

    /** Reads the file, whose columns must be among the known names. */
    CaseFile(Path file, Set<String> known) {
        this.file = file;
        List<String> lines =
                Typography.plain(TextFile.read(file, MAX_MEGABYTES)).lines().toList();
        int headerLine = findHeader(lines, known);
        char delimiter = delimiter(lines.get(headerLine));
        List<String> header = headerCells(lines.get(headerLine), delimiter);
        checkHeader(header, headerLine, known);
        DecimalMark numbers = new DecimalMark(delimiter, names.size() > 1);
        for (int line = headerLine + 1; line < lines.size(); line++) {
            if (!isBlank(lines.get(line))) {
                rows.add(row(header, cells(lines.get(line), delimiter), line, numbers));
            }
        }
        numbers.requireUnambiguous();
        if (rows.isEmpty()) {
            throw new BadInputException(place(headerLine) + ": there are no cases below the header");
        }
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public int count() {
        return rows.size();
    }

    @Override
    public double[] values(int number) {
        return rows.get(number - 1);
    }

    /** The line that names most parameters, or if none does, the last with a word before the first numbers. */
    private int findHeader(List<String> lines, Set<String> known) {
        int best = -1;
        long most = 0;
        boolean pastNumbers = false;
        for (int i = 0; i < Math.min(lines.size(), MAX_TITLE_LINES); i++) {
            String line = lines.get(i);
            boolean hasWord = WORD.matcher(line).find();
            pastNumbers |= best >= 0 && !hasWord && !isBlank(line);
            if (hasWord) {
                long count = headerCells(line, delimiter(line)).stream()
                        .filter(known::contains)
                        .count();
                if (count > most || count == most && !pastNumbers && (best < 0 || !isBlank(line))) {
                    most = count;
                    best = i;
                }
            }
        }
        if (best < 0) {
            throw new BadInputException(file + ": there is no header: the first row must name a parameter per column");
        }
        return best;
    }

    private void checkHeader(List<String> header, int line, Collection<String> known) {
        for (String name : header) {
            if (name.isEmpty()) {
                continue;
            }
            if (!known.contains(name)) {
                String hint = known.contains(name + "[1]") || known.contains(name + "[1,1]")
                        ? "; give each of its elements a column, such as \"" + name
                                + (known.contains(name + "[1]") ? "[1]\"" : "[1,1]\"")
                        : Nearest.hint(name, known);
                throw new BadInputException(place(line) + ": the column \"" + name + "\" is no parameter" + hint);
            }
            if (names.contains(name)) {
                throw new BadInputException(place(line) + ": the column \"" + name + "\" is given twice");
            }
            names.add(name);
        }
    }

    private double[] row(List<String> header, List<String> cells, int line, DecimalMark numbers) {
        double[] values = new double[names.size()];
        int count = 0;
        for (int i = 0; i < Math.max(header.size(), cells.size()); i++) {
            String cell = i < cells.size() ? cells.get(i) : "";
            if (i < header.size() && !header.get(i).isEmpty()) {
                String name = header.get(i);
                values[count++] = numbers.parse(cell, () -> place(line) + ": " + name);
            } else if (!cell.isEmpty() && !(i == 0 && isRowNumber(cell))) {
                throw new BadInputException(place(line) + ": the value \"" + cell + "\" in column " + (i + 1)
                        + " has no name in the header. With decimal commas, put semicolons between the cells.");
            }
        }
        return values;
    }

    /** Whether the cell is the unnamed index that pandas and R put first. */
    private boolean isRowNumber(String cell) {
        return cell.equals(Integer.toString(rows.size())) || cell.equals(Integer.toString(rows.size() + 1));
    }

    private String place(int line) {
        return file + ":" + (line + 1);
    }

    private static boolean isBlank(String line) {
        return line.chars().allMatch(c -> ",;|\" \t".indexOf(c) >= 0)
                || COMMENT.matcher(line).find();
    }

    /** The delimiter that splits the header best. With one column it is the semicolon, so that 1,5 stays one cell. */
    private static char delimiter(String header) {
        return Stream.of(';', '\t', ',', '|')
                .max(Comparator.comparing(d -> headerCells(header, d).size()))
                .orElseThrow();
    }

    /** The names in a header, which NumPy writes as a comment. The comma in J[1,2] separates nothing. */
    private static List<String> headerCells(String line, char delimiter) {
        String guarded = COMMENT.matcher(line).replaceFirst("").replaceAll("\\[ *(\\d+) *, *(\\d+) *]", "[$1\0$2]");
        return cells(guarded, delimiter).stream()
                .map(cell -> cell.replace('\0', ','))
                .toList();
    }

    private static List<String> cells(String line, char delimiter) {
        if (line.indexOf('"') >= 0) {
            CSVFormat format = CSVFormat.RFC4180
                    .builder()
                    .setDelimiter(delimiter)
                    .setIgnoreSurroundingSpaces(true)
                    .setTrailingData(true)
                    .setLenientEof(true)
                    .get();
            try (CSVParser parser = CSVParser.parse(line, format)) {
                CSVRecord record = parser.iterator().next();
                return record.stream().map(String::strip).toList();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return Stream.of(line.split(delimiter == '|' ? "\\|" : String.valueOf(delimiter), -1))
                .map(String::strip)
                .toList();
    }
}
