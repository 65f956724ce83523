#!/usr/bin/env Rscript
# What a call from R costs beyond its work, in milliseconds, as calls.py measures it for Python.
library(shoal)

rounds <- 41

times <- function(call) {
  start <- Sys.time()
  result <- suppressWarnings(call())
  whole <- as.numeric(Sys.time() - start, units = "secs")
  1000 * c(work = result$run$seconds, extra = whole - result$run$seconds)
}

series <- read.csv(shoal_example("series"))
many <- series[rep(seq_len(nrow(series)), 20), ]
many$stock <- paste(many$stock, rep(1:20, each = nrow(series)))
cases <- list(
  "the default run" = shoal_run,
  "run, 12 stocks in a frame" = function() shoal_run(series),
  "run, 240 stocks in a frame" = function() shoal_run(many, replicates = 100),
  "classify, 12 stocks" = function() shoal_classify(series),
  "classify, 240 stocks" = function() shoal_classify(many)
)
for (name in names(cases)) {
  taken <- replicate(rounds, times(cases[[name]]))
  extra <- taken["extra", ]
  cat(sprintf(
    "%s: work %.0f, call %.1f (%.1f to %.1f)\n",
    name, median(taken["work", ]), median(extra), min(extra), max(extra)
  ))
}
