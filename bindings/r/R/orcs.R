#' Predict status from attributes, and set a catch limit
#'
#' The refined ORCS approach of Free et al. (2017).
#'
#' @param attributes Each stock's scores, in the form of [shoal_template()].
#' @param data Each stock's catch by year. Without it there are no limits.
#' @param model A result of [shoal_train()], or its model.json. By default, the model that ships.
#' @param percentile Of the catch scalars, from 10 to 50.
#' @param weighted Weight the limit by the class probabilities.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `stocks` and `catch_statistics`.
#' @examples
#' shoal_orcs(shoal_example("attributes"), shoal_example("catch"))
#' @export
shoal_orcs <- function(attributes, data = NULL, ..., model = NULL, percentile = NULL,
                       weighted = NULL, settings = NULL) {
  analyse("orcs", arguments_of(environment(), ...))
}

#' Train and cross-validate the ORCS classifier
#'
#' The result can be the `model` of [shoal_orcs()].
#'
#' @param scored Attributes, with a column `status`.
#' @param folds Folds for the cross-validation.
#' @param credit Who scored the stocks. It is stored in the model.
#' @param tune First search a grid of settings for the best kappa.
#' @param class_weights "equal" or "balanced".
#' @param seed Of the random numbers; 1 by default.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `influence`, `cross_validation`, `stocks`,
#'   `marginal_effects` and, with `tune`, `tuning`.
#' @examples
#' model <- shoal_train(shoal_example("scored"), settings = list(orcs.iterations = 50))
#' shoal_orcs(shoal_example("attributes"), model = model)
#' @export
shoal_train <- function(scored, ..., folds = NULL, credit = NULL, tune = NULL, class_weights = NULL,
                        seed = NULL, settings = NULL) {
  analyse("train", arguments_of(environment(), ...))
}

#' Derive ORCS's catch statistics and scalars from assessed stocks
#'
#' The result can be the `config` of [shoal_orcs()].
#'
#' @param data Assessed stocks, with catch and `bbmsy` by year, as a data frame or a path.
#' @param attributes ORCS attributes, so that limits follow the predicted class.
#' @param model A result of [shoal_train()], or its model.json. By default, the model that ships.
#' @inheritParams shoal_options
#' @return A [shoal_result] with the tables `classes`, `overfishing`, `ranking` and `stocks`.
#' @examples
#' scalars <- shoal_scalars(shoal_example("assessed"))
#' shoal_orcs(shoal_example("attributes"), shoal_example("catch"), config = scalars)
#' @export
shoal_scalars <- function(data, ..., attributes = NULL, model = NULL, settings = NULL) {
  analyse("scalars", arguments_of(environment(), ...))
}
