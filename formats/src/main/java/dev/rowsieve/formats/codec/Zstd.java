package dev.rowsieve.formats.codec;

import com.github.luben.zstd.RecyclingBufferPool;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import dev.rowsieve.engine.RowsieveException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/// Zstandard, through its native library, which is unpacked on first use.
public final class Zstd {
  private Zstd() {}

  public static InputStream decode(InputStream encoded) throws IOException {
    try {
      return new ZstdInputStreamNoFinalizer(encoded, RecyclingBufferPool.INSTANCE);
    } catch (LinkageError e) {
      throw unloadable(e);
    }
  }

  /// Writes one frame with a checksum. Closing the result closes `out`.
  public static OutputStream encode(OutputStream out) throws IOException {
    try {
      return new ZstdOutputStreamNoFinalizer(out).setChecksum(true);
    } catch (LinkageError e) {
      throw unloadable(e);
    }
  }

  /// For whole frames in arrays. It is the caller's to close.
  public static ZstdDecompressCtx newContext() {
    try {
      return new ZstdDecompressCtx();
    } catch (LinkageError e) {
      throw unloadable(e);
    }
  }

  /// As [#newContext], to compress.
  public static ZstdCompressCtx newCompressor() {
    try {
      return new ZstdCompressCtx();
    } catch (LinkageError e) {
      throw unloadable(e);
    }
  }

  private static RowsieveException unloadable(LinkageError cause) {
    return new RowsieveException(
        RowsieveException.Kind.RESOURCE,
        "the native library for zstd cannot be loaded. "
            + (isDenied(cause)
                ? "This JVM denies it native access. Start it with --enable-native-access=ALL-UNNAMED,"
                    + " or =com.github.luben.zstd_jni on the module path."
                : "It is unpacked into the temporary folder, "
                    + System.getProperty("java.io.tmpdir")
                    + ", which must allow writing and running code. Name another in TMPDIR,"
                    + " or with the JVM flag -Djava.io.tmpdir=FOLDER."),
        cause);
  }

  /// A class that failed to start once keeps only the text of why.
  private static boolean isDenied(@Nullable Throwable thrown) {
    return thrown != null
        && (thrown.toString().contains(IllegalCallerException.class.getName())
            || isDenied(thrown.getCause()));
  }
}
