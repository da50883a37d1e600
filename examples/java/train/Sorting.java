public class Sorting {
    public static void insertionSort(int[] values) {
        for (int next = 0; next < values.length; next++) {
            int moving = values[next];
            int hole = next;
            while (hole > 0 && values[hole - 1] > moving) {
                values[hole] = values[hole - 1];
                hole--;
            }
            values[hole] = moving;
        }
    }

    public static int find(int[] sorted, int wanted) {
        int low = 0;
        int high = sorted.length - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] == wanted) {
                return middle;
            }
            if (sorted[middle] < wanted) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -1;
    }

    public static boolean isSorted(int[] values) {
        if (values == null || values.length == 0) {
            return true;
        }
        for (int i = 0; i < values.length - 1; i++) {
            if (values[i] > values[i + 1]) {
                return false;
            }
        }
        return true;
    }
}
