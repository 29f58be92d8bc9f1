package io.optimist.tests.jdk;

import static io.optimist.tests.harness.Transactions.rollBack;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.tests.harness.DefaultPolicyOnly;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import org.junit.jupiter.api.Test;

/** What a callback puts in the JDK's buffer stays, as the JDK's count of it does. */
@DefaultPolicyOnly
class LentBuffersIT {
  private final Letters letters = new Letters();

  @Test
  void streamKeepsWhatItHasBuffered() throws Exception {
    var stream = new BufferedInputStream(letters, 4);
    rollBack(stream::read);
    assertThat(letters.reads).as("reads of the stream beneath, which stay with the buffer").isOne();
    assertThat(stream.readNBytes(3)).asString(US_ASCII).isEqualTo("bcd");
  }

  @Test
  void readerKeepsWhatItHasNotDecoded() throws Exception {
    assertGoesOn(new InputStreamReader(letters, US_ASCII));
    assertGoesOn(Channels.newReader(letters, US_ASCII));
  }

  @Test
  void soDoesOneWhoseDecoderIsTheProgramsAndIsUndone() throws Exception {
    var decoder = new Decoder();
    assertGoesOn(new InputStreamReader(letters, decoder));
    assertThat(decoder.first).isNotEqualTo('a');
  }

  @Test
  void laterWritesToTheArrayAreUndone() throws Exception {
    var stream = new DataInputStream(letters);
    byte[] bytes = new byte[2];
    rollBack(
        () -> {
          stream.readFully(bytes);
          bytes[0] = 'x';
        });
    assertThat(bytes).asString(US_ASCII).isEqualTo("ab");
  }

  private static void assertGoesOn(Reader reader) throws Exception {
    rollBack(reader::read);
    for (char expected = 'b'; expected <= 'h'; expected++) {
      assertThat((char) reader.read()).isEqualTo(expected);
    }
  }

  private static final class Decoder extends CharsetDecoder {
    char first;

    Decoder() {
      super(US_ASCII, 1, 1);
    }

    @Override
    protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
      while (in.hasRemaining() && out.hasRemaining()) {
        char letter = (char) in.get();
        first = first == 0 ? letter : first;
        out.put(letter);
      }
      return in.hasRemaining() ? CoderResult.OVERFLOW : CoderResult.UNDERFLOW;
    }
  }

  /** Each read starts the alphabet again. */
  private static final class Letters extends InputStream implements ReadableByteChannel {
    int reads;

    @Override
    public int read() {
      return 'a';
    }

    @Override
    public int read(byte[] bytes, int from, int length) {
      return read(ByteBuffer.wrap(bytes, from, length));
    }

    @Override
    public int read(ByteBuffer buffer) {
      reads++;
      int count = Math.min(buffer.remaining(), 26);
      for (int i = 0; i < count; i++) {
        buffer.put((byte) ('a' + i));
      }
      return count;
    }

    @Override
    public boolean isOpen() {
      return true;
    }
  }
}
