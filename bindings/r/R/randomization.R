#' Test whether stocks fell lower than natural variability explains
#'
#' The randomization test of Essington et al. (2015): fit each stock's natural variability, simulate
#' unfished populations, and compare the real stocks with those. P is nominal unless `calibrate` is
#' given.
#'
#' @param data The stocks' series, as a data frame or a path, or a result of [shoal_fit()]. By
#'   default, the embedded fits of 55 forage-fish stocks.
#' @param preset "paper" (the default), "script", "production" or "matched".
#' @param replicates Simulated sets of stocks; 1,000 by default.
#' @param seed Of the random numbers; 1 by default.
#' @param calibrate Give each P a calibrated one, and conclude from that.
#' @param studies Unfished studies to test in a calibration; 1,000 by default.
#' @param group A column, each of whose groups is also tested alone.
#' @param per_stock Test each stock against its own fit.
#' @param keep_replicates Keep each replicate's statistics, in the table `replicates`.
#' @param keep_series Keep this many simulated series, in the table `simulated_series`.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `statistics`, `fits`, `curves` and `collapsed`; with
#'   `group`, also `groups` and `group_statistics`; with `per_stock`, only `per_stock`.
#' @examples
#' result <- shoal_run(preset = "matched", replicates = 200, settings = list(threshold = 0.2))
#' result
#' result$statistics[, c("statistic", "observed", "null_mean", "p")]
#' @export
shoal_run <- function(data = NULL, ..., preset = NULL, replicates = NULL, seed = NULL,
                      calibrate = NULL, studies = NULL, group = NULL, per_stock = NULL,
                      keep_replicates = NULL, keep_series = NULL, settings = NULL) {
  analyse("run", arguments_of(environment(), ...))
}

#' Fit each stock's natural variability
#'
#' The result can stand in for the series in [shoal_run()] and the other simulations, under the same
#' preset.
#'
#' @param data The stocks' series, as a data frame or a path.
#' @param preset "paper" (the default), "script", "production" or "matched".
#' @inheritParams shoal_options
#' @return A [shoal_result] with the table `fits`.
#' @examples
#' fitted <- shoal_fit(shoal_example("series"))
#' head(fitted$fits[, c("stock", "beta", "sigma")])
#' shoal_run(fitted, replicates = 100)
#' @export
shoal_fit <- function(data, ..., preset = NULL, settings = NULL) {
  analyse("fit", arguments_of(environment(), ...))
}

#' Show what was read, and what each stock qualifies for
#'
#' Call it first on new data, to see that each series was taken to mean what you meant.
#'
#' @param data The stocks' series, as a data frame or a path.
#' @param preset "paper" (the default), "script", "production" or "matched".
#' @param covariate The column that [shoal_warming()] would use.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the table `stocks`.
#' @examples
#' shoal_stocks(read.csv(shoal_example("series")), stock = "*0?")
#' @export
shoal_stocks <- function(data, ..., preset = NULL, covariate = NULL, settings = NULL) {
  analyse("stocks", arguments_of(environment(), ...))
}

#' Run the test over a grid or a sample of settings
#'
#' Each point equals its single run.
#'
#' @param plan The values to try, by key; or a plan with `axes` and `ranges`; or a TOML file of one;
#'   or one that ships: "nulls", "choices", "collapse-map" or "hypercube".
#' @param data The stocks' series, as a data frame or a path, or a result of [shoal_fit()]. By
#'   default, the embedded fits of 55 forage-fish stocks.
#' @param preset "paper" (the default), "script", "production" or "matched".
#' @param replicates Simulated sets of stocks; 1,000 by default.
#' @param seed Of the random numbers; 1 by default.
#' @param calibrate Give each P a calibrated one, and conclude from that.
#' @param studies Unfished studies to test in a calibration; 1,000 by default.
#' @param dry_run Only list the points and estimate the time.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `points` and `influence`.
#' @examples
#' plan <- list(threshold = c(0.15, 0.25), preset = c("paper", "matched"))
#' points <- shoal_sweep(plan, replicates = 50)$points
#' subset(points, statistic == "share_collapsed", c(threshold, preset, observed, null_mean, p))
#' @export
shoal_sweep <- function(plan, data = NULL, ..., preset = NULL, replicates = NULL, seed = NULL,
                        calibrate = NULL, studies = NULL, dry_run = NULL, settings = NULL) {
  analyse("sweep", arguments_of(environment(), ...))
}

#' Measure the test's false-positive rate, and calibrate its P
#'
#' It tests studies of unfished stocks, drawn from the null that was fitted to the real ones.
#'
#' @param data The stocks' series, as a data frame or a path, or a result of [shoal_fit()]. By
#'   default, the embedded fits of 55 forage-fish stocks.
#' @param preset "paper" (the default), "script", "production" or "matched".
#' @param replicates In the test of each study; 999 by default.
#' @param seed Of the random numbers; 1 by default.
#' @param studies Unfished studies to test in a calibration; 1,000 by default.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `statistics` and `studies`.
#' @examples
#' shoal_calibrate(studies = 20, replicates = 49)
#' @export
shoal_calibrate <- function(data = NULL, ..., preset = NULL, replicates = NULL, seed = NULL,
                            studies = NULL, settings = NULL) {
  analyse("calibrate", arguments_of(environment(), ...))
}

#' Measure what the test detects, in worlds with and without fishing
#'
#' Each world has stocks like the fitted ones, and a known harvest.
#'
#' @param data The stocks' series, as a data frame or a path, or a result of [shoal_fit()]. By
#'   default, the embedded fits of 55 forage-fish stocks.
#' @param preset "paper" (the default), "script", "production" or "matched".
#' @param replicates In the test of each study; 99 by default.
#' @param seed Of the random numbers; 1 by default.
#' @param studies To test in each world; 300 by default.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `worlds`, `statistics` and `worlds_by_statistic`.
#' @examples
#' shoal_power(studies = 3, replicates = 19)$worlds
#' @export
shoal_power <- function(data = NULL, ..., preset = NULL, replicates = NULL, seed = NULL,
                        studies = NULL, settings = NULL) {
  analyse("power", arguments_of(environment(), ...))
}

#' Check each back end against the reference
#'
#' The field `agrees` gives the verdict. Run it before you rely on a GPU.
#'
#' @param data The stocks' series, as a data frame or a path, or a result of [shoal_fit()]. By
#'   default, the embedded fits of 55 forage-fish stocks.
#' @param preset By default, each in turn.
#' @param replicates Replicates to compare.
#' @param seed Of the random numbers; 1 by default.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the table `checks`.
#' @examples
#' shoal_validate(preset = "paper", replicates = 5)$agrees
#' @export
shoal_validate <- function(data = NULL, ..., preset = NULL, replicates = NULL, seed = NULL,
                           settings = NULL) {
  analyse("validate", arguments_of(environment(), ...))
}

#' Time each back end
#'
#' It simulates the test's series for a fixed time on each.
#'
#' @param data The stocks' series, as a data frame or a path, or a result of [shoal_fit()]. By
#'   default, the embedded fits of 55 forage-fish stocks.
#' @param preset "paper" (the default), "script", "production" or "matched".
#' @param seed Of the random numbers; 1 by default.
#' @param seconds Spent on each back end; 1 by default.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the table `backends`.
#' @examples
#' shoal_bench(seconds = 0.05)
#' @export
shoal_bench <- function(data = NULL, ..., preset = NULL, seed = NULL, seconds = NULL,
                        settings = NULL) {
  analyse("bench", arguments_of(environment(), ...))
}
