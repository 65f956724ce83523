#' Apply both stock-status-plot rules
#'
#' Each classes every year of a stock by its catch against the highest.
#'
#' @param data Each stock's catch by year, as a data frame or a path.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `stocks` and `years`.
#' @examples
#' shoal_status(shoal_example("catch"))
#' @export
shoal_status <- function(data, ...) {
  analyse("status", arguments_of(environment(), ...))
}

#' Estimate MSY and B/Bmsy from catch
#'
#' Catch-MSY keeps the pairs of r and K under which the stock survives its catches.
#'
#' @param data Each stock's catch by year, as a data frame or a path.
#' @param resilience "very low", "low", "medium" or "high", for stocks with no such column.
#' @param replicates Draws in each pass.
#' @param seed Of the random numbers; 1 by default.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `stocks`, `years` and `viable_pairs`.
#' @examples
#' shoal_catch_msy(shoal_example("catch"), resilience = "medium", replicates = 2e4)
#' @export
shoal_catch_msy <- function(data, ..., resilience = NULL, replicates = NULL, seed = NULL,
                            settings = NULL) {
  analyse("catch_msy", arguments_of(environment(), ...))
}

#' Estimate B/Bmsy from catch, with effort that follows biomass
#'
#' The catch-only model, fitted by sampling and importance resampling.
#'
#' @param data Each stock's catch by year, as a data frame or a path.
#' @param resilience "very low", "low", "medium" or "high", for stocks with no such column.
#' @param replicates Draws from the priors.
#' @param seed Of the random numbers; 1 by default.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `stocks` and `years`.
#' @examples
#' shoal_com_sir(shoal_example("catch"), resilience = "medium")
#' @export
shoal_com_sir <- function(data, ..., resilience = NULL, replicates = NULL, seed = NULL,
                          settings = NULL) {
  analyse("com_sir", arguments_of(environment(), ...))
}

#' Estimate B/Bmsy from catch with a state-space model
#'
#' As [shoal_com_sir()], but with noise in both biomass and effort.
#'
#' @param data Each stock's catch by year, as a data frame or a path.
#' @param resilience "very low", "low", "medium" or "high", for stocks with no such column.
#' @param replicates Sweeps of each chain.
#' @param seed Of the random numbers; 1 by default.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `stocks` and `years`.
#' @examples
#' shoal_sscom(shoal_example("catch"), stock = "*grunt", resilience = "medium")
#' @export
shoal_sscom <- function(data, ..., resilience = NULL, replicates = NULL, seed = NULL,
                        settings = NULL) {
  analyse("sscom", arguments_of(environment(), ...))
}

#' Estimate B/Bmsy from catch, by a regression on assessed stocks
#'
#' The modified panel regression model.
#'
#' @param data Each stock's catch by year, as a data frame or a path.
#' @param species_group The group that mPRM takes, such as "Shads", for stocks with no such column.
#' @param model A result of [shoal_train_mprm()], or its model.json. By default, the model that
#'   ships.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `stocks` and `years`.
#' @examples
#' shoal_mprm(shoal_example("catch"), species_group = "Miscellaneous coastal fishes")
#' @export
shoal_mprm <- function(data, ..., species_group = NULL, model = NULL, settings = NULL) {
  analyse("mprm", arguments_of(environment(), ...))
}

#' Fit mPRM's regression to your own assessed stocks
#'
#' The result can be the `model` of [shoal_mprm()].
#'
#' @param data Assessed stocks, with catch and `bbmsy` by year, as a data frame or a path.
#' @param credit Whose assessments they are. It is stored in the model.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the table `estimates`.
#' @examples
#' model <- shoal_train_mprm(shoal_example("assessed"))
#' shoal_mprm(shoal_example("assessed"), model = model, stock = "*01")
#' @export
shoal_train_mprm <- function(data, ..., credit = NULL) {
  analyse("train_mprm", arguments_of(environment(), ...))
}

#' Average four catch-only estimates of B/Bmsy
#'
#' The geometric mean of [shoal_catch_msy()], [shoal_com_sir()], [shoal_sscom()] and [shoal_mprm()].
#'
#' @param data Each stock's catch by year, as a data frame or a path.
#' @param resilience "very low", "low", "medium" or "high", for stocks with no such column.
#' @param species_group The group that mPRM takes, such as "Shads", for stocks with no such column.
#' @param model A result of [shoal_train_mprm()], or its model.json. By default, the model that
#'   ships.
#' @param seed Of the random numbers; 1 by default.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `stocks`, `members` and `years`.
#' @examples
#' shoal_ensemble(shoal_example("assessed"), stock = "*01")
#' @export
shoal_ensemble <- function(data, ..., resilience = NULL, species_group = NULL, model = NULL,
                           seed = NULL, settings = NULL) {
  analyse("ensemble", arguments_of(environment(), ...))
}

#' Score catch-only methods against assessed status
#'
#' It shows how often each method gets the class right, beside always giving the commonest.
#'
#' @param data Assessed stocks, with catch and `bbmsy` by year, as a data frame or a path.
#' @param method Those to score, or columns of estimates. By default, all.
#' @param resilience "very low", "low", "medium" or "high", for stocks with no such column.
#' @param species_group The group that mPRM takes, such as "Shads", for stocks with no such column.
#' @param model A result of [shoal_train_mprm()], or its model.json. By default, the model that
#'   ships.
#' @param attributes ORCS attributes, to score both ORCS methods too.
#' @param orcs_model A result of [shoal_train()], or its model.json. By default, the model that
#'   ships.
#' @param seed Of the random numbers; 1 by default.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `methods` and `estimates`.
#' @examples
#' shoal_skill(shoal_example("assessed"), method = c("mprm", "ssp2013"))
#' @export
shoal_skill <- function(data, ..., method = NULL, resilience = NULL, species_group = NULL,
                        model = NULL, attributes = NULL, orcs_model = NULL, seed = NULL,
                        settings = NULL) {
  analyse("skill", arguments_of(environment(), ...))
}
