package dev.rowsieve.formats.codec;

import com.github.luben.zstd.RecyclingBufferPool;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.rowsieve.engine.RowsieveException;
import java.io.IOException;
import java.io.InputStream;

/// Zstandard, through its native library, which is unpacked on first use.
public final class Zstd {
  private Zstd() {}

  public static InputStream decode(InputStream encoded) throws IOException {
    try {
      return new ZstdInputStreamNoFinalizer(encoded, RecyclingBufferPool.INSTANCE);
    } catch (LinkageError e) {
      throw unloadable("zstd", e);
    }
  }

  /// For any codec that is native.
  public static RowsieveException unloadable(String codec, Throwable cause) {
    return new RowsieveException(
        RowsieveException.Kind.RESOURCE,
        "the native library for "
            + codec
            + " cannot be loaded. It needs a temporary folder that allows running code,"
            + " as with ROWSIEVE_JAVA_OPTS=-Djava.io.tmpdir=FOLDER.",
        cause);
  }
}
