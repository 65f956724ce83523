\name{shoal_merge}
\alias{shoal_merge}
\title{Join the shards of a job}
\usage{
shoal_merge(folders)
}
\arguments{
\item{folders}{The folder of every shard.}
}
\value{
The \link{shoal_result} of the whole job.
}
\description{
On a cluster, the program does each part of a job with \code{--shard} and \code{--out}. The package
has a copy of the program, which the example uses.
}
\examples{
program <- system.file("bin", "shoal", package = "shoal")
folders <- tempfile(c("first", "second"))
system2(program, c("run --shard 0/2 --out", shQuote(folders[1])))
system2(program, c("run --shard 1/2 --out", shQuote(folders[2])))
shoal_merge(folders)
}
