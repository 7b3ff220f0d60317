package dev.rowsieve.formats.arrow;

/// Where a message lies.
///
/// @param metadataLength of all that precedes the body
public record MessageBlock(long position, int metadataLength, long bodyLength) {
  long bodyStart() {
    return position + metadataLength;
  }
}
