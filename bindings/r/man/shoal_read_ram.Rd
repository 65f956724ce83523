\name{shoal_read_ram}
\alias{shoal_read_ram}
\title{Read the RAM Legacy Stock Assessment Database}
\usage{
shoal_read_ram(path)
}
\arguments{
\item{path}{The file.}
}
\value{
The table \code{timeseries_values_views}, as a data frame that any analysis takes. Each
biomass and catch has its unit beside it, from \code{timeseries_units_views}. The table \code{stock}
gives \code{commonname}, \code{scientificname} and \code{region}, and \code{BdivBmsypref} is renamed \code{bbmsy}.
}
\description{
Takes the series from the database's \code{.RData} file, or from an \code{.rds} file that holds a list of
its tables. An analysis that is given such a path as \code{data} does the same. The database is the
work of Ricard et al. (2012) and its later keepers, so cite it. It does not come with shoal.
}
\examples{
# A synthetic stand-in for the download.
series <- read.csv(shoal_example("series"))
timeseries_values_views <- with(series, data.frame(stockid = stock, year, TBbest = biomass))
stock <- with(series, unique(data.frame(stockid = stock, region)))
path <- tempfile(fileext = ".RData")
save(timeseries_values_views, stock, file = path)

ram <- shoal_read_ram(path)
shoal_stocks(subset(ram, region == "north"))
}
