# The conda route. A test keeps this list in step with pyproject.toml.
name: rhythmlab
channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - python >=3.11
  - edfio >=0.4.10
  - h5py >=3.11
  - jinja2 >=3.1
  - markupsafe >=2.1
  - matplotlib-base >=3.10
  - mne-base >=1.13
  - mne-bids >=0.19
  - nibabel >=5.2
  - nilearn >=0.12
  - numpy >=2.1
  - openpyxl >=3.1
  - pandas >=2.2.2
  - pooch >=1.8
  - psutil >=5.9
  - pydantic >=2.11
  - pymatreader >=1.1
  - pynwb >=3
  - pywavelets >=1.8
  - pyyaml >=6
  - scikit-learn >=1.6
  - scipy >=1.15
  - snakemake-minimal >=9.27,<10
  - tqdm >=4.66
