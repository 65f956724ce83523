\name{shoal_result}
\alias{shoal_result}
\alias{format.shoal_result}
\alias{print.shoal_result}
\title{The result of an analysis}
\usage{
\method{format}{shoal_result}(x, ..., width = getOption("width"))

\method{print}{shoal_result}(x, ...)
}
\arguments{
\item{x}{A result.}

\item{...}{Not used.}

\item{width}{The columns that the text may take.}
}
\value{
\code{format()} gives the text that \code{print()} shows.
}
\description{
A result is a list. It holds a data frame for each table, the sentences of its \code{conclusion}, its
\code{warnings}, and every other field of \code{\link[=shoal_json]{shoal_json()}}. It prints its conclusion, and shows its
report in a Jupyter notebook or in R Markdown that is knitted to HTML. \code{\link[=saveRDS]{saveRDS()}} keeps it
whole, and a worker of \code{\link[parallel:mclapply]{parallel::mclapply()}} can return it.
}
\details{
Printing, plotting and saving use the result as it was computed, whatever you change in the list.
}
\examples{
result <- shoal_run(replicates = 100)
names(result)
result$conclusion[1]
print(result, width = 60)
}
\seealso{
\code{\link[=plot.shoal_result]{plot.shoal_result()}}, \code{\link[=shoal_report]{shoal_report()}}, \code{\link[=shoal_save]{shoal_save()}}
}
