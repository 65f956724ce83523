#' Describe past collapses, and replay history under a closure rule
#'
#' It counts collapses, shows what biomass, fishing and productivity did around them, and asks what
#' closing the fishery at low biomass would have changed.
#'
#' @param data The stocks' series, as a data frame or a path.
#' @param group Count collapses by this column.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `frequency`, `anatomy`, `composites`, `replay` and
#'   `scaled_series`.
#' @examples
#' shoal_history(shoal_example("series"), group = "region")
#' @export
shoal_history <- function(data, ..., group = NULL, settings = NULL) {
  analyse("history", arguments_of(environment(), ...))
}

#' Weigh harvest rules' catch against their risk of collapse
#'
#' It runs each rule forward on the same simulated series. The setting `risk.rules` lists the rules.
#'
#' @param data The stocks' series, as a data frame or a path, or a result of [shoal_fit()]. By
#'   default, the embedded fits of 55 forage-fish stocks.
#' @param preset "production" by default.
#' @param replicates Simulated series; 20,000 by default.
#' @param seed Of the random numbers; 1 by default.
#' @param ceiling The highest acceptable risk.
#' @param steepness One or more, of which the first fills the table `rules`.
#' @param project Years to run one stock on from its present biomass.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `rules`, `rules_by_steepness` and, with `project`,
#'   `courses`.
#' @examples
#' shoal_risk(shoal_example("series"), stock = "synthetic 07", project = 20, replicates = 500)
#' @export
shoal_risk <- function(data = NULL, ..., preset = NULL, replicates = NULL, seed = NULL,
                       ceiling = NULL, steepness = NULL, project = NULL, settings = NULL) {
  analyse("risk", arguments_of(environment(), ...))
}

#' Judge collapse under every definition
#'
#' It gives each stock's verdict under each published definition that its data allow, and how far
#' those agree.
#'
#' @param data The stocks' series, as a data frame or a path.
#' @param generation_time In years, for stocks with no such column.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `definitions`, `verdicts`, `status`, `collapses`,
#'   `agreement` and `states`.
#' @examples
#' shoal_classify(shoal_example("series"), generation_time = 4)
#' @export
shoal_classify <- function(data, ..., generation_time = NULL, settings = NULL) {
  analyse("classify", arguments_of(environment(), ...))
}

#' Ask whether production follows biomass or shifts between regimes
#'
#' It compares four models of each stock's surplus production.
#'
#' @param data The stocks' series, as a data frame or a path.
#' @param replicates Of the simulation test, for each stock; by default there is none.
#' @param seed Of the random numbers; 1 by default.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `models`, `stocks`, `shifts`, `by_status`,
#'   `by_variability` and, with `replicates`, `classification`.
#' @examples
#' shoal_regimes(shoal_example("series"))
#' @export
shoal_regimes <- function(data, ..., replicates = NULL, seed = NULL, settings = NULL) {
  analyse("regimes", arguments_of(environment(), ...))
}

#' Estimate how productivity goes with temperature
#'
#' It fits a surplus-production model in which each stock has its own effect of the covariate.
#'
#' @param data The stocks' series, as a data frame or a path.
#' @param covariate The column of temperatures; "sst" by default.
#' @param group Nest by this column. Further ones are compared by AIC.
#' @param unpooled Fit each stock alone.
#' @param against Columns against which to plot and regress the effects.
#' @param within Give their slope within each group of this column, such as species.
#' @param nulls Draws of each null model.
#' @param hindcast Each stock's temperatures over the years of the setting `hindcast.years`.
#' @param seed Of the random numbers; 1 by default.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `models`, `stocks` and `groups`, and others for the
#'   arguments that ask for them.
#' @examples
#' shoal_warming(shoal_example("series"), group = "region")
#' @export
shoal_warming <- function(data, ..., covariate = NULL, group = NULL, unpooled = NULL,
                          against = NULL, within = NULL, nulls = NULL, hindcast = NULL, seed = NULL,
                          settings = NULL) {
  analyse("warming", arguments_of(environment(), ...))
}
