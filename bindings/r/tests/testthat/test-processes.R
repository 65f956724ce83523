endless <- 4e9

test_that("an interrupt stops the work, even where it makes no progress", {
  impassable <- list(filter.cv = c(50, 51), max_attempts = 1e8)
  for (settings in list(list(replicates = endless), impassable)) {
    system(sprintf("(sleep 0.5; kill -INT %d)", Sys.getpid()), wait = FALSE)
    stopped <- tryCatch(shoal_run(settings = settings, progress = FALSE), interrupt = identity)
    expect_s3_class(stopped, "interrupt")
  }
  expect_identical(shoal_run(replicates = 10)$replicates, 10)
})

test_that("long work shows a bar", {
  bar <- tryCatch(shoal_run(replicates = endless), message = conditionMessage)
  expect_match(bar, "[[][#.]+[]] +0%, .* left")
})

test_that("a function gets the progress, and can stop the work", {
  shares <- NULL
  shoal_run(replicates = 2e4, progress = function(share) shares <<- c(shares, share))
  expect_false(is.unsorted(shares, strictly = TRUE))
  expect_identical(shares[length(shares)], 1)
  expect_error(shoal_run(replicates = endless, progress = function(share) stop("enough")), "enough")
})

test_that("forked workers give the same results after the parent has run", {
  run_with_seed <- function(seed) shoal_run(replicates = 100, seed = seed, threads = 2)
  expected <- lapply(1:4, run_with_seed)
  results <- parallel::mclapply(1:4, run_with_seed, mc.cores = 2)
  expect_identical(lapply(results, format), lapply(expected, format))
  expect_identical(lapply(results, `[[`, "statistics"), lapply(expected, `[[`, "statistics"))
  expect_false(identical(expected[[1]]$statistics, expected[[2]]$statistics))
})
