package org.ghjb.internal.cosim.campaign;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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
 * or commas, a title above the header, comments, empty rows and columns of remarks.
 */
final class CaseFile implements Cases {
    private static final int MAX_MEGABYTES = 128;
    private static final int MAX_TITLE_LINES = 100;
    private static final int MAX_LINES_IN_A_ROW = 100;
    private static final Pattern WORD =
            Pattern.compile("(?i)\\b(?!true\\b|false\\b)\\p{L}", Pattern.UNICODE_CHARACTER_CLASS);
    /** With its space, since a row that begins with #N/A or #DIV/0! is a faulty case. */
    private static final Pattern COMMENT = Pattern.compile("^ *#(?: |$)");

    private final Path file;
    private final List<String> names = new ArrayList<>();
    private final List<double[]> rows = new ArrayList<>();

    private final List<String> remarkNames = new ArrayList<>();
    private final List<List<String>> remarks = new ArrayList<>();

    /** A row of the file, and the line on which it starts. */
    private record Entry(int line, String text) {}

    /** Reads the file, whose columns must be remarks or among the known names. */
    CaseFile(Path file, Set<String> known) {
        this.file = file;
        List<String> lines = TextFile.read(file, MAX_MEGABYTES).lines().toList();
        Columns columns = new Columns(known);
        int headerLine = findHeader(lines, columns);
        String headerText = Typography.plain(lines.get(headerLine));
        char delimiter = delimiter(headerText);
        List<String> header = headerCells(headerText, delimiter);
        List<Entry> entries = entries(lines, headerLine + 1, delimiter);
        for (int i = 0; i < header.size(); i++) {
            int column = i;
            sort(header.get(i), headerLine, columns, entries.stream().map(entry -> cell(entry, delimiter, column)));
        }
        if (names.isEmpty()) {
            throw new BadInputException(place(headerLine) + ": no column is a parameter" + Nearest.hint("", known));
        }
        DecimalMark numbers = new DecimalMark(
                delimiter, header.stream().filter(name -> !name.isEmpty()).count() > 1);
        entries.forEach(entry -> add(header, cells(entry.text, delimiter), entry.line, numbers));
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

    @Override
    public List<String> remarkNames() {
        return remarkNames;
    }

    @Override
    public List<String> remarks(int number) {
        return remarks.get(number - 1);
    }

    /** The line that names most parameters, or if none does, the last with a word before the first numbers. */
    private int findHeader(List<String> lines, Columns columns) {
        int best = -1;
        long most = 0;
        boolean pastNumbers = false;
        for (int i = 0; i < Math.min(lines.size(), MAX_TITLE_LINES); i++) {
            String line = Typography.plain(lines.get(i));
            List<String> cells = headerCells(line, delimiter(line));
            boolean hasWord = WORD.matcher(line).find() && cells.stream().noneMatch(DecimalMark::isValue);
            pastNumbers |= best >= 0 && !hasWord && !isBlank(line);
            if (hasWord) {
                long count = cells.stream()
                        .flatMap(cell -> columns.parameter(cell).stream())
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

    /** The rows from a line on. A quoted cell may run over several lines. */
    private List<Entry> entries(List<String> lines, int first, char delimiter) {
        List<Entry> entries = new ArrayList<>();
        for (int line = first; line < lines.size(); line++) {
            int start = line;
            if (isBlank(Typography.plain(lines.get(line)))) {
                continue;
            }
            String text = lines.get(line);
            while (endsInsideQuotes(text, delimiter)) {
                if (++line == lines.size() || line - start == MAX_LINES_IN_A_ROW) {
                    throw new BadInputException(place(start) + ": a quotation mark is not closed");
                }
                text += " " + lines.get(line);
            }
            entries.add(new Entry(start, text));
        }
        return entries;
    }

    /** A delimiter that is added then starts no new cell. */
    private static boolean endsInsideQuotes(String text, char delimiter) {
        return text.indexOf('"') >= 0
                && cells(text + delimiter + "x", delimiter).size()
                        == cells(text, delimiter).size();
    }

    /** Takes a column as a parameter or as remarks. */
    private void sort(String name, int line, Columns columns, Stream<String> cells) {
        Optional<String> parameter = columns.parameter(name);
        if (remarkNames.contains(name) || parameter.filter(names::contains).isPresent()) {
            throw new BadInputException(place(line) + ": the column \"" + name + "\" is given twice");
        }
        if (parameter.isPresent()) {
            names.add(parameter.get());
        } else if (!name.isEmpty()) {
            if (!columns.isRemarks(name, cells.toList())) {
                throw new BadInputException(place(line) + ": the column \"" + name + "\" " + columns.objection(name));
            }
            remarkNames.add(name);
        }
    }

    private void add(List<String> header, List<String> cells, int line, DecimalMark numbers) {
        double[] values = new double[names.size()];
        List<String> texts = new ArrayList<>();
        int count = 0;
        for (int i = 0; i < Math.max(header.size(), cells.size()); i++) {
            String text = i < cells.size() ? cells.get(i) : "";
            String cell = Typography.plain(text).strip();
            String name = i < header.size() ? header.get(i) : "";
            if (remarkNames.contains(name)) {
                texts.add(text);
            } else if (!name.isEmpty()) {
                values[count++] = numbers.parse(cell, () -> place(line) + ": " + name);
            } else if (!cell.isEmpty() && !(i == 0 && isRowNumber(cell))) {
                throw new BadInputException(place(line) + ": the value \"" + cell + "\" in column " + (i + 1)
                        + " has no name in the header. With decimal commas, put semicolons between the cells."
                        + (remarkNames.isEmpty() ? "" : " Put a remark that has a delimiter in quotation marks."));
            }
        }
        rows.add(values);
        remarks.add(List.copyOf(texts));
    }

    private static String cell(Entry entry, char delimiter, int column) {
        List<String> cells = cells(Typography.plain(entry.text), delimiter);
        return column < cells.size() ? cells.get(column) : "";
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
