\name{shoal-package}
\alias{shoal-package}
\alias{shoal}
\title{shoal: did fish stocks fall lower than natural variability explains?}
\description{
Each analysis is a function that takes a data frame or a path, and returns a \link{shoal_result}.
Start with \code{\link[=shoal_run]{shoal_run()}}, or with \code{vignette("shoal")}. \link{shoal_options} has the arguments that
they share, and \link{shoal_data_poor} the methods for stocks with no assessment.
}
\details{
Bad data or arguments raise an error of class \code{shoal_input_error}, and work that cannot be
finished one of class \code{shoal_run_error}. Warnings have the class \code{shoal_warning}.
}
\examples{
shoal_run(shoal_example("series"), preset = "matched", replicates = 200)
}
