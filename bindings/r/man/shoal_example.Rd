\name{shoal_example}
\alias{shoal_example}
\title{Find a table of synthetic data}
\usage{
shoal_example(name = "series")
}
\arguments{
\item{name}{"series", "catch", "assessed", "attributes", "scored", "fish", "lengths", "samples",
"life-table" or "recruitment".}
}
\value{
The path of a CSV file.
}
\description{
Find a table of synthetic data
}
\examples{
head(read.csv(shoal_example("series")))
}
