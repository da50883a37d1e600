import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

public class Preferences {
    private final Map<String, String> values = new LinkedHashMap<>();
    private boolean changed;

    public void load(List<String> lines) {
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).trim();
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            int separator = line.indexOf('=');
            if (separator < 0) {
                throw new IllegalArgumentException("no value in " + line);
            }
            String key = line.substring(0, separator).trim();
            String value = line.substring(separator + 1).trim();
            values.put(key, value);
        }
        changed = false;
    }

    public void set(String key, String value) {
        String previous = values.put(key, value);
        if (previous == null || !previous.equals(value)) {
            changed = true;
        }
    }

    public String get(String key, String fallback) {
        String value = values.get(key);
        if (value != null && !value.isEmpty()) {
            return value;
        }
        return fallback;
    }

    public boolean needsSaving() {
        return changed && !values.isEmpty();
    }
}
