#' shoal: did fish stocks fall lower than natural variability explains?
#'
#' Each analysis is a function that takes a data frame or a path, and returns a [shoal_result].
#' Start with [shoal_run()], or with `vignette("shoal")`. [shoal_options] has the arguments that
#' they share, and [shoal_data_poor] the methods for stocks with no assessment.
#'
#' Bad data or arguments raise an error of class `shoal_input_error`, and work that cannot be
#' finished one of class `shoal_run_error`. Warnings have the class `shoal_warning`.
#'
#' @examples
#' shoal_run(shoal_example("series"), preset = "matched", replicates = 200)
#' @useDynLib shoal
#' @name shoal-package
#' @aliases shoal
NULL

#' The arguments that the analyses share
#'
#' Data is a data frame, a path, or a list of those, which are read as one. A matrix or a list will
#' do for a data frame if its columns have names. A data frame goes through the same layouts and
#' checks as a file; a factor counts as its labels, and `NA` as missing. A path may be CSV, TSV or
#' .xlsx, or an R data file as for [shoal_read_ram()].
#'
#' @param settings A list of values by key, as in `list(filter.cv = c(0.1, 1.5))`;
#'   [shoal_settings()] lists them. They win over `config` and the preset, and an argument such as
#'   `replicates` wins over them.
#' @param ... Which series to take, how to read a file, and how to run: see [shoal_options].
#'
#' @section Every analysis:
#' * `config`: One or more TOML files of settings.
#' * `progress`: `TRUE`, the default, shows a bar for long work, and any notes. `FALSE` shows
#'   neither. A function gets the share that is done, and may raise an error to stop the work.
#' * `threads`: By default `OMP_NUM_THREADS`, or else every core. No number depends on it.
#'
#' @section How a file was saved:
#' * `sheet`, `encoding`, `delimiter`, `decimal`: For what shoal cannot tell from the file.
#' * `missing`: Further spellings of a missing value, such as -999.
#' * `columns`: Column names by role, as in
#'   `list(biomass = "B_t", catch = c("landings", "discards"))`.
#'
#' @section Which series to take:
#' * `stock`, `exclude`: Names to keep and to leave out, with `*` and `?` as wildcards.
#' * `where`: The values that rows must have, as in `list(region = c("north", "south"))`.
#' * `from_year`, `to_year`: The first and last years to keep.
#' * `assessment`: Of a stock's several: a label, "all", or labels by stock.
#' * `drop_forecast`: Leave out what the data show to be projected.
#' * `sum_over`: Columns, such as month or fleet, over which a year's catch is added up.
#' * `stock_columns`: Each column is a stock, and holds this role, such as "catch".
#' * `name`: Makes all the data one stock of this name.
#' * `stock_table`: A table with a row of further columns for each stock.
#'
#' @section Where a simulation runs:
#' * `backend`: "auto", "cpu", "cuda" or "reference". "auto" takes a GPU if the package was
#'   installed where there is one, and the job is large.
#' * `device`: The GPUs to use, as in `0`, `c(0, 2)` or "all". Without it, a job takes as many as
#'   it can use.
#' * `batch`, `gpu_path`, `instruction_set`: As the program's options of those names.
#'
#' @examples
#' series <- read.csv(shoal_example("series"))
#' names(series)[3] <- "size"
#' shoal_stocks(series, columns = c(biomass = "size"), where = c(region = "north"), to_year = 2010)
#' @name shoal_options
NULL

#' The methods for stocks with no assessment
#'
#' * From attributes and catch: [shoal_template()], [shoal_orcs()], [shoal_train()],
#'   [shoal_scalars()].
#' * From catch alone: [shoal_status()], [shoal_catch_msy()], [shoal_com_sir()], [shoal_sscom()],
#'   [shoal_mprm()], [shoal_train_mprm()], [shoal_ensemble()]. [shoal_skill()] shows how often they
#'   are right.
#' * From life history and samples: [shoal_growth()], [shoal_life_history()],
#'   [shoal_catch_curve()], [shoal_trend()].
#'
#' @examples
#' shoal_status(shoal_example("catch"))
#' @name shoal_data_poor
NULL
