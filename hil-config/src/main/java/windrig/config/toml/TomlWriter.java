package windrig.config.toml;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.tomlj.Toml;
import windrig.config.input.Words;

/** Writes records as the TOML that binds back to them. The parser's library has no writer. */
public final class TomlWriter {
    private TomlWriter() {}

    /** The table and those within it, under the given dotted name; an empty name is the top level. */
    public static String write(String name, Record table) {
        var out = new StringBuilder();
        append(out, name, "[" + name + "]", table, key -> true);
        return out.toString().stripLeading();
    }

    /** The table as one item of a list of tables. */
    public static String writeItem(String name, Record table) {
        var out = new StringBuilder();
        append(out, name, "[[" + name + "]]", table, key -> true);
        return out.toString();
    }

    public static String literal(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(TomlWriter::literal).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof Inline inline && value instanceof Record table) {
            List<KeySpec> keys = KeySpec.of(table.getClass());
            return inline.isPlain()
                    ? literal(Objects.toString(keys.get(0).valueIn(table), ""))
                    : keys.stream()
                            .map(key ->
                                    key.name() + " = " + literal(Objects.requireNonNullElse(key.valueIn(table), "")))
                            .collect(Collectors.joining(", ", "{ ", " }"));
        }
        if (value instanceof Number || value instanceof Boolean) {
            return value.toString();
        }
        return "\"" + Toml.tomlEscape(value instanceof Enum<?> constant ? Words.spelling(constant) : value.toString())
                + "\"";
    }

    private static void append(StringBuilder out, String name, String heading, Record table, Predicate<String> wanted) {
        var own = new StringBuilder();
        var nested = new StringBuilder();
        String kind = "";
        for (KeySpec key : KeySpec.of(table.getClass())) {
            Object value = key.valueIn(table);
            String path = name.isEmpty() ? key.name() : name + "." + key.name();
            if (key.name().equals("kind") && value != null) {
                kind = KeySpec.spelling(value);
            }
            if (value == null || !key.belongsTo(kind) || !wanted.test(key.name())) {
                continue;
            }
            if (value instanceof Map<?, ?> rest) {
                rest.forEach((other, text) ->
                        own.append(other).append(" = ").append(literal(text)).append('\n'));
            } else if (value instanceof Overlay<?> overlay) {
                append(nested, path, "[" + path + "]", overlay.whole(), overlay.given()::contains);
            } else if (key.isTable() && value instanceof Record inner) {
                append(nested, path, "[" + path + "]", inner, any -> true);
            } else if (key.isTable() && value instanceof List<?> items && (name.isEmpty() || !items.isEmpty())) {
                items.forEach(item -> nested.append(writeItem(path, (Record) item)));
            } else {
                own.append(key.name()).append(" = ").append(literal(value)).append('\n');
            }
        }
        if (!own.isEmpty()) {
            out.append('\n').append(heading).append('\n').append(own);
        }
        out.append(nested);
    }
}
