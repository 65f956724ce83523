\name{shoal_json}
\alias{shoal_json}
\title{Give a result as JSON}
\usage{
shoal_json(result)
}
\arguments{
\item{result}{A \link{shoal_result}.}
}
\value{
The text that the program prints with \code{--json}.
}
\description{
Give a result as JSON
}
\examples{
cat(substr(shoal_json(shoal_run(replicates = 100)), 1, 200))
}
