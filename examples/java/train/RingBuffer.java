import java.util.ArrayList;
import java.util.List;

/** A queue of fixed size that forgets its oldest item when it is full. */
public class RingBuffer<T> {
    private final Object[] slots;
    private int head;
    private int size;

    public RingBuffer(int capacity) {
        if (capacity <= 0) {
            throw new IllegalArgumentException("capacity must be positive");
        }
        slots = new Object[capacity];
    }

    public void add(T item) {
        int tail = (head + size) % slots.length;
        slots[tail] = item;
        if (size < slots.length) {
            size++;
        } else {
            head = (head + 1) % slots.length;
        }
    }

    @SuppressWarnings("unchecked")
    public T get(int index) {
        if (index < 0 || index >= size) {
            throw new IndexOutOfBoundsException(index);
        }
        return (T) slots[(head + index) % slots.length];
    }

    public boolean contains(T wanted) {
        for (int i = 0; i < size; i++) {
            T item = get(i);
            if (item != null && item.equals(wanted)) {
                return true;
            }
        }
        return false;
    }

    public List<T> newestFirst() {
        List<T> items = new ArrayList<>();
        for (int i = size - 1; i >= 0; i--) {
            items.add(get(i));
        }
        return items;
    }
}
