package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.commit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.optimist.tests.harness.Change;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Tracking;
import java.io.StringReader;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.DOMException;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;

/** Heap buffers and DOM trees are plain data. */
class BuffersAndDocumentsIT extends ChangeContract {
  private static final VarHandle LONGS =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private record Bytes(ByteBuffer buffer) {
    @Override
    @SuppressWarnings("ByteBufferBackingArray") // It was allocated.
    public String toString() {
      return buffer + " " + buffer.order() + " " + Arrays.toString(buffer.array());
    }
  }

  /** The parser builds a deferred tree, whose nodes come into being as they are visited. */
  private record Tree(Document document) {
    static Tree parse() {
      String text = "<shop open='yes'><item id='1'>tea</item><item id='2'/><!-- end --></shop>";
      try {
        return new Tree(
            DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(text))));
      } catch (Exception e) {
        throw new AssertionError(e);
      }
    }

    Element root() {
      return document.getDocumentElement();
    }

    Element item(int index) {
      return (Element) document.getElementsByTagName("item").item(index);
    }

    @Override
    public String toString() {
      return show(root());
    }

    private static String show(Node node) {
      var text = new StringJoiner(" ", node.getNodeName() + "(", ")").add(node.getNodeValue());
      NamedNodeMap attributes = node.getAttributes();
      for (int i = 0; attributes != null && i < attributes.getLength(); i++) {
        text.add(show(attributes.item(i)));
      }
      for (Node child = node.getFirstChild(); child != null; child = child.getNextSibling()) {
        text.add(show(child));
      }
      return text.toString();
    }
  }

  static Stream<Change<?>> changes() {
    return Stream.of(
        bytes("put", it -> it.put((byte) 1).putInt(-2).putDouble(3.5)),
        bytes("put across two stripes", it -> it.putLong(13, -1)),
        bytes("bulk put", it -> it.put(ByteBuffer.wrap(new byte[40]).put(39, (byte) 5))),
        bytes("get", ByteBuffer::getLong),
        bytes("compact", it -> it.position(1).compact()),
        bytes("order", it -> it.order(ByteOrder.LITTLE_ENDIAN)),
        bytes("slice", it -> it.slice(8, 8).putShort((short) 9)),
        bytes("view", it -> it.asIntBuffer().put(IntStream.range(0, 12).toArray())),
        bytes("char view", it -> it.asCharBuffer().append("text")),
        bytes("handle", it -> LONGS.set(it, 20, -1L)),
        change("CharBuffer", () -> CharBuffer.allocate(4), it -> it.put("ab").flip()),
        tree("append", it -> it.root().appendChild(it.document.createElementNS("urn:a", "a:new"))),
        tree("remove", it -> it.root().removeChild(it.item(0))),
        tree("move", it -> it.item(1).appendChild(it.item(0))),
        tree("attribute", it -> it.item(1).setAttribute("price", "3")),
        tree("text", it -> it.item(0).setTextContent("coffee")),
        tree("clone", it -> it.root().appendChild(it.root().cloneNode(true))));
  }

  @Test
  void refusedChangeUndoesThoseBeforeIt() {
    Tree tree = Tree.parse();
    assertThatThrownBy(
            () ->
                commit(
                    () -> {
                      tree.root().removeAttribute("open");
                      tree.item(0).appendChild(tree.root());
                    }))
        .isInstanceOf(DOMException.class);
    assertThat(tree).hasToString(Tree.parse().toString());
  }

  @Test
  void indexOutOfRangeThrowsAsOutside() {
    ByteBuffer buffer = ByteBuffer.allocate(4);
    assertThatThrownBy(() -> commit(() -> buffer.put((byte) 1).getInt(1)))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(buffer.position()).isZero();
  }

  @Optimistic
  @Test
  void wideReadConflictsWithAWriteToAnyOfItsBytes() throws Exception {
    ByteBuffer buffer = ByteBuffer.allocate(64);
    for (int index = 0; index < 40; index += 3) {
      int start = index;
      Tracking.assertReadIsTracked(() -> buffer.getLong(start), () -> buffer.array()[start + 7]++);
    }
  }

  private static Change<Bytes> bytes(String name, Consumer<ByteBuffer> action) {
    return change(
        name,
        () -> new Bytes(ByteBuffer.allocate(64).put(1, (byte) 7)),
        it -> action.accept(it.buffer));
  }

  private static Change<Tree> tree(String name, Consumer<Tree> action) {
    return change(name, Tree::parse, action);
  }
}
