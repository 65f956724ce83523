\name{shoal_template}
\alias{shoal_template}
\title{Make a table of ORCS attributes to fill in}
\usage{
shoal_template()
}
\value{
A data frame for \code{\link[=shoal_orcs]{shoal_orcs()}}.
}
\description{
A message says what the scores mean.
}
\examples{
shoal_template()
}
