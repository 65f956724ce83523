#' Simulate unfished series, for statistics of your own
#'
#' These are the series that [shoal_run()] judges under the same settings and seed.
#'
#' @inheritParams shoal_run
#' @param per_stock Simulate each stock from its own fit. Otherwise each series draws its
#'   variability and its length from those of all the stocks.
#' @return An array of biomass over each series' own mean, by replicate, stock and year. The series
#'   end together, so a shorter one starts with `NA`. With `per_stock`, the stocks are named.
#' @examples
#' biomass <- shoal_simulate(replicates = 100)
#' dim(biomass)
#' minimum <- apply(biomass, c("replicate", "stock"), min, na.rm = TRUE)
#' summary(apply(minimum, "replicate", median))
#' @export
shoal_simulate <- function(data = NULL, ..., preset = NULL, replicates = NULL, seed = NULL,
                           per_stock = NULL, settings = NULL) {
  call_function("simulate", "simulate", arguments_of(environment(), ...))
}

#' List the settings
#'
#' The arguments change the values, as they would for an analysis.
#'
#' @inheritParams shoal_run
#' @param config One or more TOML files of settings.
#' @return A data frame with each setting's `key`, its `value` as R would write it, its `meaning`,
#'   what is `allowed`, and the `section` that it belongs to.
#' @examples
#' head(shoal_settings(preset = "matched")[, c("key", "value")])
#' @export
shoal_settings <- function(preset = NULL, config = NULL, settings = NULL) {
  call_function("tabulate", "settings", arguments_of(environment()))
}

#' Make a table of ORCS attributes to fill in
#'
#' A message says what the scores mean.
#'
#' @return A data frame for [shoal_orcs()].
#' @examples
#' shoal_template()
#' @export
shoal_template <- function() {
  call_function("tabulate", "template", list())
}

#' Find a table of synthetic data
#'
#' @param name "series", "catch", "assessed", "attributes", "scored", "fish", "lengths" or
#'   "samples".
#' @return The path of a CSV file.
#' @examples
#' head(read.csv(shoal_example("series")))
#' @export
shoal_example <- function(name = "series") {
  paths <- list.files(system.file("extdata", package = "shoal"), "[.]csv$", full.names = TRUE)
  names(paths) <- gsub("^synthetic-|[.]csv$", "", basename(paths))
  if (!isTRUE(name %in% names(paths))) {
    fail("there is no example ", deparse1(name), ". Choose one of: ", toString(names(paths)), ".")
  }
  paths[[name]]
}
