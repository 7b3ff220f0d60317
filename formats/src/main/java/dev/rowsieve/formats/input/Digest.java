package dev.rowsieve.formats.input;

import java.util.HexFormat;

/// A short name for a list of texts, which an accident will not keep when they change. Checkpoints
/// store it, so it is fixed: FNV-1a of 64 bits, over UTF-16 units, with each text's length first.
public final class Digest {
  private long hash = 0xcbf29ce484222325L;

  public Digest add(String text) {
    mix(text.length());
    for (int i = 0; i < text.length(); i++) {
      mix(text.charAt(i));
    }
    return this;
  }

  private void mix(int unit) {
    hash = (hash ^ unit) * 0x100000001b3L;
  }

  @Override
  public String toString() {
    return HexFormat.of().toHexDigits(hash);
  }
}
