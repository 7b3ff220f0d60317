package dev.rowsieve.cli.report;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.rowsieve.formats.summary.ImageShape;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/// A row as a grey PNG picture inside the page.
final class Picture {
  /// Larger pictures are thinned out, which bounds the page.
  private static final int LONGEST_SIDE = 128;

  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};

  private Picture() {}

  /// `black` and `white` are the values that get those colours.
  static String of(double[] values, ImageShape shape, double black, double white, String caption) {
    int step = Math.ceilDiv(Math.max(shape.height(), shape.width()), LONGEST_SIDE);
    int height = Math.ceilDiv(shape.height(), step);
    int width = Math.ceilDiv(shape.width(), step);
    // Each line starts with 0, for no filter.
    byte[] lines = new byte[height * (width + 1)];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        double share = (values[y * step * shape.width() + x * step] - black) / (white - black);
        lines[y * (width + 1) + 1 + x] = (byte) Math.clamp(Math.round(255 * share), 0, 255);
      }
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    png.writeBytes(SIGNATURE);
    // Eight bits of grey; the zeros after it choose the usual compression and no interlacing.
    addChunk(
        png, "IHDR", ByteBuffer.allocate(13).putInt(width).putInt(height).put((byte) 8).array());
    addChunk(png, "IDAT", deflated(lines));
    addChunk(png, "IEND", new byte[0]);
    String text = Html.escaped(caption);
    return "<figure><img alt=\""
        + text
        + "\" src=\"data:image/png;base64,"
        + Base64.getEncoder().encodeToString(png.toByteArray())
        + "\"><figcaption>"
        + text
        + "</figcaption></figure>";
  }

  private static byte[] deflated(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  private static void addChunk(ByteArrayOutputStream png, String type, byte[] data) {
    ByteBuffer chunk =
        ByteBuffer.allocate(data.length + 3 * Integer.BYTES)
            .putInt(data.length)
            .put(type.getBytes(US_ASCII))
            .put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), Integer.BYTES, Integer.BYTES + data.length);
    png.writeBytes(chunk.putInt((int) checksum.getValue()).array());
  }
}
