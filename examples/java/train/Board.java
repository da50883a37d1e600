public class Board {
    private final boolean[][] mines;
    private final int width;
    private final int height;

    public Board(int width, int height) {
        if (width <= 0 || height <= 0) {
            throw new IllegalArgumentException("a board needs at least one cell");
        }
        this.width = width;
        this.height = height;
        mines = new boolean[height][width];
    }

    public boolean isInside(int row, int column) {
        if (row < 0 || row >= height) {
            return false;
        }
        return column >= 0 && column < width;
    }

    public void place(int row, int column) {
        if (!isInside(row, column)) {
            throw new IllegalArgumentException("outside the board");
        }
        mines[row][column] = true;
    }

    public int count() {
        int count = 0;
        for (int row = 0; row < height; row++) {
            for (int column = 0; column < width; column++) {
                if (mines[row][column]) {
                    count++;
                }
            }
        }
        return count;
    }

    public double density() {
        double cells = width * height;
        return count() / cells;
    }
}
