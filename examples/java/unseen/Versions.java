public class Versions {
    public static boolean isValid(String version) {
        if (version == null || version.isEmpty()) {
            return false;
        }
        for (int i = 0; i < version.length(); i++) {
            char symbol = version.charAt(i);
            if (!Character.isDigit(symbol) && symbol != '.') {
                return false;
            }
        }
        return true;
    }

    public static int compare(String first, String second) {
        String[] left = first.split("\\.");
        String[] right = second.split("\\.");
        int length = Math.max(left.length, right.length);
        for (int i = 0; i < length; i++) {
            int difference = part(left, i) - part(right, i);
            if (difference != 0) {
                return difference;
            }
        }
        return 0;
    }

    private static int part(String[] parts, int index) {
        if (index >= parts.length) {
            return 0;
        }
        return Integer.parseInt(parts[index]);
    }
}
