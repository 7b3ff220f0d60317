package dev.rowsieve.formats.parquet;

import dev.hardwood.metadata.RowGroup;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowGroupPredicate;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;

/// Selects row groups in the only way that Hardwood has: by a range of bytes.
final class GroupRanges {
  private GroupRanges() {}

  /// The unbroken runs of row groups that have rows. Hardwood fails on a list column in one of the
  /// empty groups that pyarrow writes.
  static List<RowGroupPredicate> runs(ParquetFileReader parquet) {
    List<RowGroup> groups = parquet.getFileMetaData().rowGroups();
    List<RowGroupPredicate> runs = new ArrayList<>();
    int start = 0;
    for (int end = 0; end <= groups.size(); end++) {
      if (end == groups.size() || groups.get(end).numRows() == 0) {
        if (start < end) {
          runs.add(of(groups.subList(start, end)));
        }
        start = end + 1;
      }
    }
    return runs;
  }

  /// `adjacent` groups, of which some have rows.
  static RowGroupPredicate of(List<RowGroup> adjacent) {
    LongSummaryStatistics middles =
        adjacent.stream()
            .filter(group -> group.numRows() > 0)
            .mapToLong(GroupRanges::middle)
            .summaryStatistics();
    return RowGroupPredicate.byteRange(middles.getMin(), middles.getMax() + 1);
  }

  /// A byte range selects the row groups whose middle it holds.
  private static long middle(RowGroup group) {
    long bytes =
        group.columns().stream().mapToLong(column -> column.metaData().totalCompressedSize()).sum();
    return group.columns().getFirst().chunkStartOffset() + bytes / 2;
  }
}
