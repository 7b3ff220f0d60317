package dev.rowsieve.engine.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class EarlySyncTest {
  private static final byte[] MEBIBYTE = new byte[1 << 20];

  @TempDir Path folder;

  @Test
  void syncsAFileEachTimeItHasGrown() throws Exception {
    Path small = Files.write(folder.resolve("small"), new byte[100]);
    Path large = folder.resolve("large");
    BlockingQueue<Path> synced = new LinkedBlockingQueue<>();
    try (EarlySync _ =
        new EarlySync(List.of(folder.resolve("absent"), small, large), synced::add)) {
      Files.write(large, MEBIBYTE);
      assertThat(synced.take()).isEqualTo(large);
      Files.write(large, MEBIBYTE, StandardOpenOption.APPEND);
      assertThat(synced.take()).isEqualTo(large);
    }
    assertThat(synced).isEmpty();
  }

  @Test
  void aFailedSyncReachesEvenAnInterruptedCaller() throws Exception {
    IOException fault = new IOException("Input/output error");
    CountDownLatch tried = new CountDownLatch(1);
    EarlySync sync =
        new EarlySync(
            List.of(Files.write(folder.resolve("large"), MEBIBYTE)),
            file -> {
              tried.countDown();
              throw fault;
            });
    tried.await();
    Thread.currentThread().interrupt();
    assertThatThrownBy(sync::close).isSameAs(fault);
    assertThat(Thread.interrupted()).isTrue();
  }
}
