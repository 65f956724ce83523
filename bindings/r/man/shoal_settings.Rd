\name{shoal_settings}
\alias{shoal_settings}
\title{List the settings}
\usage{
shoal_settings(preset = NULL, config = NULL, settings = NULL)
}
\arguments{
\item{preset}{"paper" (the default), "script", "production" or "matched".}

\item{config}{One or more TOML files of settings.}

\item{settings}{A list of values by key, as in \code{list(filter.cv = c(0.1, 1.5))};
\code{\link[=shoal_settings]{shoal_settings()}} lists them. They win over \code{config} and the preset, and an argument such as
\code{replicates} wins over them.}
}
\value{
A data frame with each setting's \code{key}, its \code{value} as R would write it, its \code{meaning},
what is \code{allowed}, and the \code{section} that it belongs to.
}
\description{
The arguments change the values, as they would for an analysis.
}
\examples{
head(shoal_settings(preset = "matched")[, c("key", "value")])
}
