package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeepTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"f2", "f4", ">f8", "u1", "i2", "u4", "i8", "u8"})
  void theRetainedRowsComeBackBitForBitInTheirOwnType(String type) throws Exception {
    NumPy.run(
        folder,
        """
        r = np.random.default_rng(0); t = np.dtype('%s')
        a = r.normal(30, 2, (5001, 7)); a[::9] *= 4
        a = a.astype(t)
        if t.kind != 'f' and t.itemsize == 8: a = a * t.type(2**55) + t.type(12345)
        np.save('a.npy', a); np.save('f.npy', np.asfortranarray(a))
        """
            .formatted(type));

    Outcome.of(folder, "fit @a.npy -k 1 -o @out --keep @kept.npy").assertDone();
    Outcome.of(folder, "fit @a.npy -k 1 -o @out --keep @kept.raw --force --spill always")
        .assertDone();
    Outcome.of(folder, "fit @f.npy -k 1 -o @out --keep @kept.arrow --force").assertDone();
    Outcome.of(folder, "fit @kept.arrow -k 1 --drop 0 -o @again --keep @back.npy").assertDone();

    assertThat(
            NumPy.run(
                folder,
                """
        a = np.load('a.npy'); a = a[np.load('out/flags.npy') == 0].astype(a.dtype.newbyteorder('='))
        print(4000 < len(a) < 4500, open('kept.raw', 'rb').read() == a.tobytes())
        for b in map(np.load, ['kept.npy', 'back.npy']): print(b.dtype == a.dtype, b.shape == a.shape, b.tobytes() == a.tobytes())
        """))
        .containsExactly("True True", "True True True", "True True True");
  }

  @Test
  void nothingIsOverwrittenUnasked() throws IOException {
    Outcome.of(folder, "generate -o @a.npy --rows 200 --columns 10 -k 2").assertDone();
    Files.writeString(folder.resolve("mine.npy"), "mine");

    Outcome.of(folder, "fit @a.npy -o @out --keep @mine.npy").assertFailed(2, "--force");
    Outcome.of(folder, "fit @a.npy -o @out --keep @a.npy --force")
        .assertFailed(2, "replace the input");
    Outcome.of(folder, "fit @a.npy -o @out --keep @out/mean.npy")
        .assertFailed(2, "needs this name");
    Outcome.of(folder, "fit @a.npy -o @out --keep @kept.f64").assertFailed(2, "holds float32");
    assertThat(folder.resolve("mine.npy")).hasContent("mine");
  }
}
