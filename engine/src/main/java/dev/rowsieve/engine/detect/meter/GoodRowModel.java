package dev.rowsieve.engine.detect.meter;

import dev.rowsieve.engine.rows.Standardizer;
import java.io.Serializable;

/// What good rows look like, as the pilot learnt it. Every figure but the norm is measured against
/// it.
///
/// @param standardizer the gate's own centre and scale, whatever the options say
/// @param spreads each column's standard deviation about the subspace
/// @param widestSpread the largest standard deviation, along any direction, of the residuals once
///   they are divided by `spreads`
/// @param residualUnit the typical spread in the units of the model, in which users see residuals
/// @param grain is added to squared sizes and distances. It is 1 where rows repeat, as in
///   categorical data, since a row at the very centre is then no surprise
/// @param byEntries whether the rows are so sparse that only their entries are looked at
@SuppressWarnings("ArrayRecordComponent")
public record GoodRowModel(
    Standardizer standardizer,
    GateSubspace subspace,
    double[] spreads,
    double widestSpread,
    double residualUnit,
    double grain,
    boolean byEntries,
    RunCosts runs,
    KnownRows known)
    implements Serializable {}
