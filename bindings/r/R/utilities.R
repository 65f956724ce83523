shoal_settings <- function(preset = NULL, config = NULL, settings = NULL) {
  call_function("tabulate", "settings", arguments_of(environment()))
}

shoal_template <- function() {
  call_function("tabulate", "template", list())
}

shoal_example <- function(name = "series") {
  paths <- list.files(system.file("extdata", package = "shoal"), "[.]csv$", full.names = TRUE)
  names(paths) <- gsub("^synthetic-|[.]csv$", "", basename(paths))
  if (!isTRUE(name %in% names(paths))) {
    fail("there is no example ", deparse1(name), ". Choose one of: ", toString(names(paths)), ".")
  }
  paths[[name]]
}
