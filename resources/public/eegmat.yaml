study: eeg_coherence
credit: >-
  Ten subjects of "EEG During Mental Arithmetic Tasks", Zyma et al. (2019), Data 4:14, from
  PhysioNet (https://physionet.org/content/eegmat/1.0.0/). The groups are its count-quality rating.
licence: ODC-By 1.0
url: https://raw.githubusercontent.com/manel79/EEG-arithmetic-task-Manel-Mestre/4707c0b46c96d3a3cfc71363fb3ced6dc3cbc2da/data
recordings:
  - {recording: Subject00_1, path: Subject00_1.edf, subject: Subject00, group: poor counters, condition: rest}
  - {recording: Subject00_2, path: Subject00_2.edf, subject: Subject00, group: poor counters, condition: arithmetic}
  - {recording: Subject01_1, path: Subject01_1.edf, subject: Subject01, group: good counters, condition: rest}
  - {recording: Subject01_2, path: Subject01_2.edf, subject: Subject01, group: good counters, condition: arithmetic}
  - {recording: Subject02_1, path: Subject02_1.edf, subject: Subject02, group: good counters, condition: rest}
  - {recording: Subject02_2, path: Subject02_2.edf, subject: Subject02, group: good counters, condition: arithmetic}
  - {recording: Subject03_1, path: Subject03_1.edf, subject: Subject03, group: good counters, condition: rest}
  - {recording: Subject03_2, path: Subject03_2.edf, subject: Subject03, group: good counters, condition: arithmetic}
  - {recording: Subject05_1, path: Subject05_1.edf, subject: Subject05, group: good counters, condition: rest}
  - {recording: Subject05_2, path: Subject05_2.edf, subject: Subject05, group: good counters, condition: arithmetic}
  - {recording: Subject06_1, path: Subject06_1.edf, subject: Subject06, group: poor counters, condition: rest}
  - {recording: Subject06_2, path: Subject06_2.edf, subject: Subject06, group: poor counters, condition: arithmetic}
  - {recording: Subject07_1, path: Subject07_1.edf, subject: Subject07, group: good counters, condition: rest}
  - {recording: Subject07_2, path: Subject07_2.edf, subject: Subject07, group: good counters, condition: arithmetic}
  - {recording: Subject09_1, path: Subject09_1.edf, subject: Subject09, group: poor counters, condition: rest}
  - {recording: Subject09_2, path: Subject09_2.edf, subject: Subject09, group: poor counters, condition: arithmetic}
  - {recording: Subject10_1, path: Subject10_1.edf, subject: Subject10, group: poor counters, condition: rest}
  - {recording: Subject10_2, path: Subject10_2.edf, subject: Subject10, group: poor counters, condition: arithmetic}
  - {recording: Subject14_1, path: Subject14_1.edf, subject: Subject14, group: poor counters, condition: rest}
  - {recording: Subject14_2, path: Subject14_2.edf, subject: Subject14, group: poor counters, condition: arithmetic}
checksums:
  Subject00_1.edf: ac46d8c9905d6750c8f07235f2e0d96771882cad8af06a8e32d88cfd16c376ed
  Subject00_2.edf: 19476db6d5f2bcd40e417a7e1f2f9b276af05cf2c93a52a2be4d7524b4e9885c
  Subject01_1.edf: e8c8bd03146127f6084e36282b20bf9236cd5e5459e8a9129b05963bdbbb461a
  Subject01_2.edf: da7ad48824d5c92a5a12b90495f4ceca98dbc91fca1d3e85f009dbc640b32ca7
  Subject02_1.edf: 02da547be13c67b310a020d48be83be6a1faad72b26519e8084038aea1aa30f8
  Subject02_2.edf: 2ff3c97cbc6be7c4b3e43df85f42621d2837bd860463747557a6c3a558d802ee
  Subject03_1.edf: 8f22c7eb40e2d2b2f61dadd874172f395fed9ca83c843e9d92b492ec2b3d4f41
  Subject03_2.edf: d4792fe50ad51d7ad607caeaf3c24f2d19087cb96311c4c2cbdfdd6418f56cf0
  Subject05_1.edf: 844f7c4c0868f64003f50d02ecd9db3a7e60cd51df66f9ad2a460e279001eaf8
  Subject05_2.edf: 651a9f1cbe3e85605ef6a8e3c13c8d8d130e1c41bb8ac23ac3c2fa9ab63665f7
  Subject06_1.edf: cd5697ace53d4a824b7a89846a0a2e2ca40ec7ee661488551d44d6f2a301b5c1
  Subject06_2.edf: 206452b3d030ba9f04b43f2747bcd24ecd0466e7abe27676ad054428286cf24d
  Subject07_1.edf: 3991d7b4667065de53f80e5b40b69cee5c819f62c7352dca3b06ca5333fd1308
  Subject07_2.edf: f8381e8f22a118f772e316bfb4c87f2a41581d9590a7c58f3b8c95c62a1789f1
  Subject09_1.edf: 68f2c002f30831ead8fc9418a24fe044419f430686beec62ddb46ab2c731036a
  Subject09_2.edf: 05d4449075a6e62d61737a939cf142b27f84b60a9bdad788fd87a9fc9737b3b9
  Subject10_1.edf: 25a392a6816c74da10539694e51210030742ced96379761afe02aa05f60bfcc8
  Subject10_2.edf: aa76531d0a6f72ebc163014383a42fdd7252ea310559d270943922607e51a13a
  Subject14_1.edf: e9b5d97eb5dd4778dfb6e279f3e03b27cf4ad5881641f2eaabedeaf2b0475ee5
  Subject14_2.edf: 4c0c71fc2f7962efea32593eeadeb96c38c44db6a203e9a6353662cd8b941544
