import java.util.ArrayDeque;
import java.util.Deque;

public class Brackets {
    private static final String OPENING = "([{";
    private static final String CLOSING = ")]}";

    public static boolean areBalanced(String text) {
        if (text == null || text.isEmpty()) {
            return true;
        }
        Deque<Integer> open = new ArrayDeque<>();
        for (int i = 0; i < text.length(); i++) {
            char symbol = text.charAt(i);
            int opening = OPENING.indexOf(symbol);
            int closing = CLOSING.indexOf(symbol);
            if (opening >= 0) {
                open.push(opening);
            } else if (closing >= 0) {
                if (open.isEmpty() || open.pop() != closing) {
                    return false;
                }
            }
        }
        return open.isEmpty();
    }
}
