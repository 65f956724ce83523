#' Fit a growth curve and a length-weight relation
#'
#' The curve is von Bertalanffy's.
#'
#' @param fish A row for each fish: its length, and its age or weight. Units go in the names, as in
#'   `length_cm`.
#' @param species The one to take from the table of fish.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `species`, `curves` and `weights`.
#' @examples
#' shoal_growth(shoal_example("fish"))
#' @export
shoal_growth <- function(fish, ..., species = NULL, settings = NULL) {
  analyse("growth", arguments_of(environment(), ...))
}

#' Estimate natural mortality, and the yield and effort that follow
#'
#' Give the traits as settings, such as `life.max_age`, or give fish to fit them to.
#'
#' @param samples A table of fish, as for [shoal_growth()], from which to fit the traits that are
#'   not set.
#' @param species The one to take from the table of fish.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the table `estimates`.
#' @examples
#' traits <- list(life.max_age = 17, life.biomass = "1200t", life.catch_rate = "15kg")
#' shoal_life_history(settings = traits)
#' @export
shoal_life_history <- function(samples = NULL, ..., species = NULL, settings = NULL) {
  analyse("life_history", arguments_of(environment(), ...))
}

#' Estimate total mortality from lengths
#'
#' A length-converted catch curve. It needs the settings `life.growth` and `life.max_length`, or
#' fish to fit them to.
#'
#' @param lengths Single fish, frequencies, classes (lower, upper, count), or lengths by dates.
#' @param samples A table of fish, as for [shoal_growth()], from which to fit the traits that are
#'   not set.
#' @param species The one to take from the table of fish.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the table `classes`.
#' @examples
#' growth <- list(life.growth = 0.3, life.max_length = "50cm")
#' shoal_catch_curve(shoal_example("lengths"), settings = growth)
#' @export
shoal_catch_curve <- function(lengths, ..., samples = NULL, species = NULL, settings = NULL) {
  analyse("catch_curve", arguments_of(environment(), ...))
}

#' Test a trend in catch rate or size
#'
#' Each response is regressed on the year.
#'
#' @param samples A table of year, site and responses.
#' @param response The columns to test.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the table `trends`.
#' @examples
#' shoal_trend(shoal_example("samples"), response = "catch_rate")
#' @export
shoal_trend <- function(samples, ..., response = NULL, settings = NULL) {
  analyse("trend", arguments_of(environment(), ...))
}
