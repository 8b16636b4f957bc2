study: ecog_activation
credit: >-
  The first subject of the EEG Motor Movement/Imagery Dataset, Schalk et al. (2004), from PhysioNet.
licence: CC0, as OpenNeuro ds004362
url: https://physionet.org/files/eegmmidb/1.0.0/S001
params:
  bands: {lfb: [8, 32]}  # 160 Hz cannot carry the high band
  rest: T0
  cues: {T1: left_fist, T2: right_fist}
recordings:
  - {recording: S001R03, path: S001R03.edf, subject: S001, condition: movement}
  - {recording: S001R04, path: S001R04.edf, subject: S001, condition: imagery}
  - {recording: S001R07, path: S001R07.edf, subject: S001, condition: movement}
  - {recording: S001R08, path: S001R08.edf, subject: S001, condition: imagery}
  - {recording: S001R11, path: S001R11.edf, subject: S001, condition: movement}
  - {recording: S001R12, path: S001R12.edf, subject: S001, condition: imagery}
checksums:
  S001R03.edf: 3427c8d01bff1380bc9ab9f27a35ece2af5dfadf3e291bbc05eb66e4dadbfe2e
  S001R04.edf: 3d161f88e1c00632585287d2ce584c2bc0f08862438eb255ea8723e00fac693d
  S001R07.edf: 6320a941815eb7a0bc632e32c07c88b6e2281a0e2f177e8f49e2d0a16231145c
  S001R08.edf: 358fb5189220725141968ae285fbe9e3f36210b834ffba71d940af308e3aca68
  S001R11.edf: d5296b9232b0ad88b7022155cbcde618df44d4b0db046ce3bec54f8f8644207a
  S001R12.edf: 2b281c9b687b4c4176e83251d74743721f2d6ebd76656a972a3b9c44d9d88cd5
