public class Readings {
    public static double mean(double[] values) {
        if (values == null || values.length == 0) {
            throw new IllegalArgumentException("there are no readings");
        }
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += values[i];
        }
        return sum / values.length;
    }

    public static double variance(double[] values) {
        double mean = mean(values);
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            double distance = values[i] - mean;
            sum += distance * distance;
        }
        return sum / values.length;
    }

    public static int countBetween(double[] values, double low, double high) {
        int count = 0;
        for (double value : values) {
            if (!Double.isNaN(value) && value >= low && value < high) {
                count++;
            }
        }
        return count;
    }

    public static double[] changes(double[] values) {
        double[] changes = new double[values.length - 1];
        for (int i = 0; i < changes.length; i++) {
            changes[i] = values[i + 1] - values[i];
        }
        return changes;
    }
}
