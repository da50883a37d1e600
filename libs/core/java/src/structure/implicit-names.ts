import { setOf } from '../partial/words';

/** The types in common use of the packages that are most often imported whole. */
const TYPES = {
  'java.lang': setOf(
    'ArithmeticException AssertionError Boolean Byte CharSequence Character Class ClassCastException ClassLoader ClassNotFoundException Comparable Double Enum Error Exception Float IllegalArgumentException IllegalStateException IndexOutOfBoundsException Integer InterruptedException Iterable Long Math NullPointerException Number NumberFormatException Object Runnable Runtime RuntimeException Short String StringBuffer StringBuilder System Thread Throwable UnsupportedOperationException Void',
  ),
  'java.util': setOf(
    'ArrayDeque ArrayList Arrays Calendar Collection Collections Date Deque HashMap HashSet Hashtable Iterator LinkedHashMap LinkedHashSet LinkedList List Locale Map NoSuchElementException Objects Optional Queue Set TreeMap TreeSet Vector',
  ),
  'java.io': setOf('File FileNotFoundException IOException InputStream OutputStream Reader Writer'),
};
const OF_OBJECT = setOf('equals getClass hashCode notify notifyAll toString wait');

/** Whether a name is there without being declared or imported by name. */
export function isImplicit(name: string, isMethod: boolean, imports: string[]): boolean {
  if (isMethod) return OF_OBJECT.has(name);
  return (
    name === 'java' ||
    Object.entries(TYPES).some(
      ([path, names]) => names.has(name) && (path === 'java.lang' || imports.includes(`${path}.*`)),
    )
  );
}

const GENERATING =
  /^(?:lombok|Data|Value|Getter|Setter|With|Wither|(?:Super)?Builder|Delegate|Accessors|UtilityClass|FieldNameConstants|EqualsAndHashCode|\w+ArgsConstructor|X?Slf4j|Log|Log4j2?|CommonsLog|Flogger|JBossLog|CustomLog)$/;

/** Whether an annotation of this name, such as Lombok's, gives a class members that its file does not show. */
export const addsMembers = (annotation: string): boolean => GENERATING.test(annotation);
