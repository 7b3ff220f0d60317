"""scikit-learn's randomized_svd with its defaults. It filters nothing."""

from sklearn.utils.extmath import randomized_svd

from peers.job import Job


def main() -> None:
    job = Job()
    job.save(components=randomized_svd(job.matrix, job.rank, random_state=0)[2])


if __name__ == "__main__":
    main()
