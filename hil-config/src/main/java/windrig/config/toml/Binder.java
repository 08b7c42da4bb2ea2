package windrig.config.toml;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import windrig.config.input.Numbers;
import windrig.config.input.Words;

/** Turns a tree of values into records, noting every problem on the way. */
final class Binder {
    private static final Node.Origin DEFAULT = new Node.Origin("the defaults", Path.of(""), -2);
    private static final int MAX_TABLES_IN_LIST = 256;

    private final Set<Node> faulted = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Class<?> root;
    private final Map<String, Node> bases;
    private final List<String> problems;

    /** @param bases what lies under each {@link Overlay}, by its dotted name */
    Binder(Class<?> root, Map<String, Node> bases, List<String> problems) {
        this.root = root;
        this.bases = bases;
        this.problems = problems;
    }

    Object table(Class<?> type, Node given, String prefix) {
        Node node = given;
        if (node.shape() != Node.Shape.TABLE) {
            String name = prefix.substring(0, prefix.length() - 1);
            complain(node, name + " must be a table: write [" + name + "] and its keys below it");
            node = Node.table(DEFAULT);
        }
        List<KeySpec> keys = KeySpec.of(type);
        List<String> names = keys.stream().map(KeySpec::name).toList();
        KeySpec restKey = keys.stream().filter(KeySpec::isRest).findFirst().orElse(null);
        Map<String, Object> rest = new TreeMap<>();
        node.entries().forEach((name, value) -> {
            if (!names.contains(name) && restKey != null) {
                rest.put(name, inline(restKey, value, prefix + name));
            } else if (!names.contains(name)) {
                complain(
                        value,
                        "unknown key " + Words.quote(prefix + name) + "; did you mean " + suggest(prefix, name, names)
                                + "?");
            }
        });
        String kind = "";
        Object[] values = new Object[keys.size()];
        for (int i = 0; i < values.length; i++) {
            KeySpec key = keys.get(i);
            Node value = node.child(key.name());
            if (value != null && !kind.isEmpty() && !key.belongsTo(kind)) {
                refuseUnlessDropped(value, node.child("kind"), prefix + key.name(), key, kind);
                value = null;
            }
            int before = problems.size();
            values[i] = key.isRest() ? Collections.unmodifiableMap(rest) : value(key, value, prefix + key.name());
            if (key.name().equals("kind") && problems.size() == before && values[i] != null) {
                kind = KeySpec.spelling(values[i]);
            }
        }
        try {
            Class<?>[] types =
                    keys.stream().map(key -> key.component().getType()).toArray(Class<?>[]::new);
            return type.getDeclaredConstructor(types).newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(type.getName(), e);
        }
    }

    // Setting a kind drops the keys that earlier layers gave another kind.
    private void refuseUnlessDropped(Node value, @Nullable Node kindNode, String path, KeySpec key, String kind) {
        if (value.origin().layer()
                >= Math.max(1, kindNode == null ? 0 : kindNode.origin().layer())) {
            complain(
                    value,
                    path + " is not a key of kind \"" + kind + "\"; remove it, or set kind to "
                            + String.join(" or ", key.key().kinds()));
        }
    }

    private String suggest(String prefix, String name, List<String> siblings) {
        if (siblings.stream().noneMatch(sibling -> sibling.startsWith(name))) {
            for (KeySpec table : KeySpec.of(root)) {
                if (table.isTable()
                        && !table.isList()
                        && KeySpec.of(table.type()).stream()
                                .anyMatch(key -> key.name().equals(name))) {
                    return table.name() + "." + name;
                }
            }
        }
        return prefix + Words.nearest(name, siblings);
    }

    private @Nullable Object value(KeySpec key, @Nullable Node node, String path) {
        if (key.isList()) {
            return node == null ? List.of() : list(key, node, path);
        }
        if (key.isInline()) {
            return node == null && key.key().is().isEmpty() ? null : inline(key, node, path);
        }
        if (key.key().optional() && node == null) {
            return null;
        }
        if (key.isOverlay() && node != null) {
            return overlay(key, node, path);
        }
        if (key.isTable()) {
            return table(key.type(), node == null ? Node.table(DEFAULT) : node, path + ".");
        }
        Object value = node == null ? null : scalar(key, node, path);
        if (value != null || key.key().is().isEmpty()) {
            return value;
        }
        String text = key.key().is();
        Object fallback = key.isNumber() ? (Object) Numbers.parse(text) : text;
        return scalar(key, Node.scalar(fallback, text, DEFAULT), path);
    }

    private Overlay<Record> overlay(KeySpec key, Node given, String path) {
        Node whole = given;
        if (given.shape() == Node.Shape.TABLE) {
            whole = bases.getOrDefault(path, Node.table(DEFAULT)).copy();
            whole.overlay(given);
        }
        return new Overlay<>(
                (Record) table(key.type(), whole, path + "."),
                Set.copyOf(given.entries().keySet()));
    }

    // The key's default is that of its first inner key.
    private Object inline(KeySpec key, @Nullable Node given, String path) {
        String first = KeySpec.of(key.type()).get(0).name();
        Node node = given == null ? Node.table(DEFAULT) : given.asTable(first);
        if (!key.key().is().isEmpty()) {
            node.entries()
                    .putIfAbsent(first, Node.scalar(key.key().is(), key.key().is(), DEFAULT));
        }
        return table(key.type(), node, path + ".");
    }

    private List<Object> list(KeySpec key, Node node, String path) {
        List<Node> items = node.shape() == Node.Shape.LIST ? node.items() : List.of(node);
        if (key.isTable() && items.size() > MAX_TABLES_IN_LIST) {
            complain(node, path + " has " + items.size() + " entries; the limit is " + MAX_TABLES_IN_LIST);
            return List.of();
        }
        List<Object> values = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            Object value = key.isTable()
                    ? table(key.type(), items.get(i), path + "." + (i + 1) + ".")
                    : scalar(key, items.get(i), path);
            if (value != null) {
                values.add(value);
            }
        }
        return List.copyOf(values);
    }

    private @Nullable Object scalar(KeySpec key, Node node, String path) {
        Object value = node.shape() == Node.Shape.SCALAR ? convert(key, node) : null;
        if (value == null) {
            String shown = node.shape() == Node.Shape.SCALAR && node.scalar() instanceof String text
                    ? Words.quote(text)
                    : node.scalar().toString();
            complain(node, path + " is " + shown + "; it must be " + key.allowed());
        }
        return value;
    }

    private static @Nullable Object convert(KeySpec key, Node node) {
        if (key.isNumber()) {
            return number(
                    key,
                    node.scalar() instanceof Number number
                            ? number
                            : (Number) Numbers.parse(node.scalar().toString()));
        }
        if (key.isFlag()) {
            String flag = node.scalar().toString().toLowerCase(Locale.ROOT);
            return flag.matches("true|false") ? Boolean.valueOf(flag) : null;
        }
        String text = node.scalar() instanceof String string ? string : node.typed();
        if (text == null && key.isList() && key.type() == String.class && node.scalar() instanceof Number) {
            return node.scalar().toString();
        }
        if (text == null || key.type() == String.class) {
            return text;
        }
        if (key.type().isEnum()) {
            int index = key.choices().indexOf(text.toLowerCase(Locale.ROOT).replaceAll("[_/]", "-"));
            return index < 0 ? null : key.type().getEnumConstants()[index];
        }
        try {
            return text.isBlank() ? null : node.origin().folder().resolve(text).normalize();
        } catch (InvalidPathException e) {
            return null;
        }
    }

    private static @Nullable Object number(KeySpec key, Number number) {
        double value = number.doubleValue();
        if (!Double.isFinite(value)
                || value < key.key().min()
                || value > key.key().max()
                || (key.isWhole() && value != Math.rint(value))) {
            return null;
        }
        if (key.type() == long.class) {
            return number.longValue();
        }
        return key.isWhole() ? (Object) number.intValue() : (Object) value;
    }

    private void complain(Node node, String problem) {
        // A value under an overlay is bound twice.
        if (faulted.add(node)) {
            problems.add(node.origin().place() + ": " + problem);
        }
    }
}
