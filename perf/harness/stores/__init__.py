"""The suite for HDF5, Zarr and AnnData."""
