import { editedLines } from '@faultline/findings';
import { JavaParser, lex } from '@faultline/java';
import { describe, expect, it } from 'vitest';
import { proposeStatements } from './statements';

const parser = await JavaParser.load();
const NO_CLUES = { expectedExceptions: [], thrownExceptions: [], expectedValues: [], actualValues: [] };
const parsed = (text) => ({ path: 'Shelf.java', unit: parser.parseFile(text), lines: text.split('\n') });

/** The fix adds the `+` lines and takes out the `-` and `<` lines. The first `-` or `>` marks the suspect line. */
function attempt(patch, { clues = {}, others = [] } = {}) {
  const marked = patch.split('\n').slice(1);
  const [before, after] = [/^\+/, /^[-<]/].map((mark) => marked.filter((line) => !mark.test(line)));
  const textOf = (lines) => lines.map((line) => line.slice(1)).join('\n');
  const file = parsed(textOf(before));
  const line = before.findIndex((each) => /^[->]/.test(each)) + 1;
  const proposals = proposeStatements({
    file,
    line,
    clues: { ...NO_CLUES, ...clues },
    others: others.map(parsed),
  });
  const texts = proposals.map(({ edits }) => editedLines(file.lines, edits).join('\n'));
  return { proposals, texts, fixed: textOf(after) };
}

function expectWithin(rank, patch, options = {}) {
  const { proposals, texts, fixed } = attempt(patch, options);
  expect(texts.slice(0, rank)).toContain(fixed);
  expect(texts.filter((text) => !parser.accepts(lex(text)))).toEqual([]);
  return proposals[texts.indexOf(fixed)];
}

const NULL_THROWN = { clues: { thrownExceptions: ['NullPointerException'] } };

describe('guards', () => {
  it('returns early where null was dereferenced', () => {
    const patch = `
 class Shelf {
   int width(String title) {
+    if (title == null) {
+      return 0;
+    }
>    return title.length();
   }
 }`;
    expect(expectWithin(1, patch, NULL_THROWN).origin).toBe('inserted guard');
  });

  it('skips an item, with the tabs and the bare bodies of the file', () => {
    const patch = `
 class Shelf {
 \tvoid dust(Book[] books) {
 \t\tif(books == null) return;
 \t\tfor (Book book : books) {
+\t\t\tif(book == null) continue;
>\t\t\tbook.dust();
 \t\t}
 \t}
 }`;
    expectWithin(3, patch, NULL_THROWN);
  });

  it('throws what the test expects, and imports it', () => {
    const patch = `
 import java.util.List;
+import java.util.NoSuchElementException;
 class Shelf {
   Book first(List<Book> books) {
+    if (books.isEmpty()) {
+      throw new NoSuchElementException("books must not be empty");
+    }
>    return books.get(0);
   }
 }`;
    expectWithin(3, patch, { clues: { expectedExceptions: ['NoSuchElementException'] } });
  });

  it('checks an index', () => {
    const patch = `
 class Shelf {
   Book[] books;
   Book at(int slot) {
+    if (slot >= books.length) {
+      return null;
+    }
>    return books[slot];
   }
 }`;
    expectWithin(2, patch, { clues: { thrownExceptions: ['ArrayIndexOutOfBoundsException'] } });
  });

  it('validates as the rest of the file does', () => {
    const patch = `
 class Shelf {
   void rename(String name) {
     Checks.requireText(name);
     this.name = name;
   }
   void label(String text) {
+    Checks.requireText(text);
>    labels.add(text);
   }
 }`;
    expectWithin(3, patch, { clues: { expectedExceptions: ['IllegalArgumentException'] } });
  });

  it('corrects a value that is out of range', () => {
    expectWithin(
      15,
      `
 class Shelf {
   int free(int size, int taken) {
>    int left = size - taken;
+    if (left < 0) {
+      left = 0;
+    }
     return left;
   }
 }`,
    );
  });
});

describe('conditions', () => {
  it('wraps the statements that use a variable', () => {
    const patch = `
 class Shelf {
   void close(Lamp lamp) {
-    lamp.dim();
-    lamp.off();
+    if (lamp != null) {
+      lamp.dim();
+      lamp.off();
+    }
     lock();
   }
 }`;
    expectWithin(4, patch, NULL_THROWN);
  });

  it('guards an expression', () => {
    const patch = `
 class Shelf {
   void show(Book book) {
-    String title = book.title();
+    String title = book == null ? null : book.title();
     print(title);
   }
 }`;
    expectWithin(6, patch, NULL_THROWN);
  });

  it('adds a clause before the one that it protects, and brackets an alternative', () => {
    const patch = `
 class Shelf {
   boolean fits(Book book) {
-    return book.isThin() || book.isSoft();
+    return book != null && (book.isThin() || book.isSoft());
   }
 }`;
    expectWithin(6, patch, NULL_THROWN);
  });

  it('adds the clause that keeps the same company elsewhere', () => {
    expectWithin(
      10,
      `
 class Shelf {
   void lend(Book book) {
     if (book.isHere() && !book.isRare()) take(book);
   }
   void sell(Book item) {
-    if (item.isHere()) drop(item);
+    if (item.isHere() && !item.isRare()) drop(item);
   }
 }`,
    );
  });

  it('repeats a clause for another constant', () => {
    expectWithin(
      10,
      `
 class Shelf {
   Kind usual = Kind.ATLAS;
   boolean isLarge(Kind kind) {
-    return kind == Kind.FOLIO;
+    return kind == Kind.FOLIO || kind == Kind.ATLAS;
   }
 }`,
    );
  });

  it('drops a clause, which does not count as a deletion', () => {
    const proposal = expectWithin(
      3,
      `
 class Shelf {
   boolean isOpen(int hour) {
-    return hour > 8 && hour < 12 && isLit();
+    return hour > 8 && isLit();
   }
 }`,
    );
    expect(proposal.deletes).toBeUndefined();
  });

  it('joins two tests with else', () => {
    expectWithin(
      5,
      `
 class Shelf {
   void sort(int pages) {
     if (pages > 500) {
       low();
<    }
-    if (pages > 100) {
+    } else if (pages > 100) {
       high();
     }
   }
 }`,
    );
  });
});

describe('deletions and moves', () => {
  it('deletes a statement', () => {
    expectWithin(
      1,
      `
 class Shelf {
   void tidy() {
-    clear(); // first
     sort();
   }
 }`,
    );
  });

  it('takes an if from around its body', () => {
    expectWithin(
      3,
      `
 class Shelf {
   void tidy() {
-    if (isFull()) {
-      sort();
-    }
+    sort();
   }
 }`,
    );
  });

  it('moves a statement past its neighbour', () => {
    expectWithin(
      4,
      `
 class Shelf {
   void tidy() {
-    count();
     sort();
+    count();
   }
 }`,
    );
  });
});

describe('missing statements', () => {
  it('ends a case', () => {
    expectWithin(
      1,
      `
 class Shelf {
   void turn(int side) {
     switch (side) {
       case 1:
>        left();
+        break;
       default:
         right();
     }
   }
 }`,
    );
  });

  it('adds a label of the enum', () => {
    const patch = `
 class Shelf {
   int height(Kind kind) {
     switch (kind) {
       case FOLIO:
+      case ATLAS:
>        return 40;
     }
     return 20;
   }
 }`;
    expectWithin(10, patch, { others: ['enum Kind { FOLIO, ATLAS }'] });
  });

  it('copies the field that was left out', () => {
    expectWithin(
      3,
      `
 class Shelf {
   int width;
   String name;
   Shelf(Shelf other) {
>    width = other.width;
+    name = other.name;
   }
 }`,
    );
  });

  it('takes what another file has beside the same statement, with its import', () => {
    const other = `package store;
import audit.Ledger;
class Crate {
  void put(Book item) {
    item.stamp(1);
    Ledger.note(item);
  }
}`;
    const patch = `
 package store;
+import audit.Ledger;
 import java.util.List;
 class Shelf {
   void add(Book book) {
>    book.stamp(1);
+    Ledger.note(book);
   }
 }`;
    expectWithin(5, patch, { others: [other] });
  });
});

it('proposes nothing outside a function', () => {
  expect(attempt('\n class Shelf {\n>  int width = 3;\n }').proposals).toEqual([]);
});
