package dev.rowsieve.formats.input;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.IoOptions;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.io.Pipe;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/// What the user named: files and folders, or a pipe.
sealed interface Origins extends AutoCloseable {
  /// For messages.
  String name();

  /// In the order of their rows.
  List<? extends Origin> all();

  /// The size of the files, or what has come through the pipe.
  long bytes();

  /// Adds what changes when a file does. It says nothing of a pipe's content.
  Digest identify(Digest digest);

  @Override
  default void close() {}

  /// The paths as they were `named`, and the files that they stand for.
  record OnDisk(List<Path> named, ShardList list, List<InputFile> all) implements Origins {
    static OnDisk of(List<Path> named, IoOptions io) {
      ShardList list = ShardList.of(named);
      List<InputFile> files = new ArrayList<>();
      for (Path path : list.files()) {
        files.add(InputFile.of(path, io));
      }
      return new OnDisk(named, list, files);
    }

    @Override
    public String name() {
      return named.getFirst() + (named.size() == 1 ? "" : " and " + (named.size() - 1) + " more");
    }

    @Override
    public long bytes() {
      long bytes = 0;
      for (InputFile file : all) {
        bytes += file.size();
      }
      return bytes;
    }

    /// Leaves out the folders, so that a run can go on from another working folder.
    @Override
    public Digest identify(Digest digest) {
      for (InputFile file : all) {
        digest.add(
            file.path().getFileName()
                + "/"
                + file.size()
                + "/"
                + file.version().modified().to(TimeUnit.MICROSECONDS));
      }
      return digest;
    }
  }

  record Piped(Pipe pipe) implements Origins {
    @Override
    public String name() {
      return pipe.origin().name();
    }

    @Override
    public List<Origin> all() {
      return List.of(pipe.origin());
    }

    @Override
    public long bytes() {
      return pipe.received();
    }

    @Override
    public Digest identify(Digest digest) {
      return digest.add("pipe");
    }

    @Override
    public void close() {
      pipe.close();
    }
  }

  /// `standardInput` is opened only if it is named
  static Origins open(
      List<Path> paths,
      IoOptions io,
      Supplier<ReadableByteChannel> standardInput,
      BooleanSupplier cancelled) {
    Path first = paths.getFirst();
    if (paths.size() > 1 && paths.contains(Input.STANDARD)) {
      throw new RowsieveException(
          RowsieveException.Kind.OPTION,
          "standard input must be the only input. Name the files alone, or - alone.");
    }
    if (first.equals(Input.STANDARD)) {
      return new Piped(Pipe.open("standard input", standardInput.get(), io, cancelled));
    }
    if (paths.size() > 1
        || !Files.exists(first)
        || Files.isRegularFile(first)
        || Files.isDirectory(first)) {
      return OnDisk.of(paths, io);
    }
    try {
      return new Piped(Pipe.open(first.toString(), FileChannel.open(first), io, cancelled));
    } catch (IOException e) {
      throw InputFile.unopenable(first, e);
    }
  }
}
