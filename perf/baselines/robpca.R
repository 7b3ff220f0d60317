# Answers the fit requests of harness.server with rrcov's ROBPCA (Hubert, Rousseeuw and
# Vanden Branden). Given one request as its arguments, it answers that and ends.
suppressPackageStartupMessages(library(rrcov))

# A version 1 .npy file of float64 rows.
read_rows <- function(path, rows, columns) {
  file <- file(path, "rb")
  on.exit(close(file))
  readBin(file, "raw", 8)
  readBin(file, "raw", readBin(file, "integer", size = 2, signed = FALSE, endian = "little"))
  matrix(readBin(file, "double", rows * columns, endian = "little"), rows, byrow = TRUE)
}

# The values and the reply for the rank and the number of bad rows that the request gives.
told <- function(x, number) {
  start <- Sys.time()
  k <- number("rank")
  fit <- suppressWarnings(PcaHubert(x, k = k, kmax = k, alpha = number("subset")))
  scores <- fit@sd / fit@cutoff.sd
  if (isTRUE(fit@cutoff.od > 0)) scores <- pmax(scores, fit@od / fit@cutoff.od)
  flags <- rank(-scores, ties.method = "first") <= number("bad")
  seconds <- as.numeric(Sys.time() - start, units = "secs")
  values <- c(flags, scores, fit@center, fit@loadings)
  list(values = values, reply = sprintf('{"seconds": %.6f}', seconds))
}

# The same at rrcov's own rank and cutoffs. Its `flag` is true for a regular row.
at_defaults <- function(x) {
  tryCatch({
    fit <- suppressWarnings(PcaHubert(x))
    stopifnot(!anyNA(fit@flag))
    list(values = !fit@flag, reply = sprintf('{"rank": %d}', as.integer(fit@k)))
  }, error = function(error) {
    cause <- encodeString(conditionMessage(error), quote = '"')
    list(values = NULL, reply = sprintf('{"failure": %s}', cause))
  })
}

answer <- function(fields) {
  request <- setNames(as.list(sub("^[^=]*=", "", fields)), sub("=.*", "", fields))
  number <- function(key) as.numeric(request[[key]])
  x <- read_rows(request$input, number("rows"), number("columns"))
  set.seed(0)
  found <- if ("bad" %in% names(request)) told(x, number) else at_defaults(x)
  writeBin(as.double(found$values), request$output, endian = "little")
  writeLines(found$reply)
  flush(stdout())
}

if (length(commandArgs(TRUE)) > 0) {
  answer(commandArgs(TRUE))
} else {
  requests <- file("stdin", "r")
  while (length(line <- readLines(requests, 1)) > 0) answer(strsplit(line, "\t")[[1]])
}
