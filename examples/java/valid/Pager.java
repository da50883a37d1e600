import java.util.ArrayList;
import java.util.List;

public class Pager {
    public static int pageCount(int items, int pageSize) {
        if (pageSize <= 0) {
            throw new IllegalArgumentException("a page must hold something");
        }
        return (items + pageSize - 1) / pageSize;
    }

    public static List<String> page(List<String> items, int page, int pageSize) {
        if (items == null || items.isEmpty()) {
            return new ArrayList<>();
        }
        int pages = pageCount(items.size(), pageSize);
        if (page < 0 || page >= pages) {
            throw new IndexOutOfBoundsException(page);
        }
        int start = page * pageSize;
        int end = Math.min(start + pageSize, items.size());
        return items.subList(start, end);
    }

    public static int pageOf(List<String> items, String wanted, int pageSize) {
        for (int i = 0; i < items.size(); i++) {
            String item = items.get(i);
            if (item != null && item.equals(wanted)) {
                return i / pageSize;
            }
        }
        return -1;
    }
}
