import java.util.ArrayList;
import java.util.List;

public class Words {
    public static boolean isBlank(String text) {
        if (text == null || text.isEmpty()) {
            return true;
        }
        for (int i = 0; i < text.length(); i++) {
            if (!Character.isWhitespace(text.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    public static List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        for (int end = 0; end < text.length(); end++) {
            if (text.charAt(end) == separator) {
                parts.add(text.substring(start, end));
                start = end + 1;
            }
        }
        parts.add(text.substring(start));
        return parts;
    }

    public static String shorten(String text, int limit) {
        if (text == null || text.length() <= limit) {
            return text;
        }
        StringBuilder shortened = new StringBuilder();
        shortened.append(text, 0, limit - 1);
        shortened.append('~');
        return shortened.toString();
    }

    public static String sharedPrefix(String first, String second) {
        int limit = Math.min(first.length(), second.length());
        int length = 0;
        while (length < limit && first.charAt(length) == second.charAt(length)) {
            length++;
        }
        return first.substring(0, length);
    }
}
