\name{plot.shoal_result}
\alias{plot.shoal_result}
\alias{shoal_figures}
\title{Plot a result}
\usage{
\method{plot}{shoal_result}(x, which = 1, ...)

shoal_figures(result)
}
\arguments{
\item{x, result}{A \link{shoal_result}.}

\item{which}{Figures, by name or number, or "all".}

\item{...}{Not used.}
}
\value{
\code{plot()} gives a ggplot; or a named list of them, for several figures or for "all".
\code{shoal_figures()} gives a data frame of each figure's \code{name} and \code{caption}.
}
\description{
Each figure of the report is also a ggplot, to which you can add themes, scales and layers. Its
\code{data} has the values that are drawn, and colour and fill are mapped to the column \code{series}.
}
\examples{
result <- shoal_run(replicates = 100)
shoal_figures(result)$name
plot(result) + ggplot2::theme_minimal() + ggplot2::labs(title = "Forage fish")
plot(result, "null-distributions")
}
