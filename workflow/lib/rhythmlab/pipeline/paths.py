"""Every path under the results folder."""

from dataclasses import dataclass

RESERVED_NAMES = ("downloads", "logs", "calibration", "claims.tsv", "claims.json", "report.html")


@dataclass(frozen=True)
class Paths:
    """Arguments may be names or Snakemake wildcards."""

    results: str

    def artifact(self, dataset: str, name: str) -> list[str]:
        """The files of a table (`events`) or of a bundle (`example.npz`)."""
        if name.endswith(".npz"):
            return [f"{self.results}/{dataset}/work/{name}"]
        return [f"{self.results}/{dataset}/tables/{name}.{ending}" for ending in ("tsv", "json")]

    def of_recording(self, dataset: str, folder: str, recording: str) -> str:
        return f"{self.results}/{dataset}/work/{folder}/{recording}.npz"

    def analysis(self, dataset: str, recording: str) -> str:
        return self.of_recording(dataset, "recordings", recording)

    def screening(self, dataset: str, recording: str) -> str:
        return self.of_recording(dataset, "screening", recording)

    def quality_figure(self, dataset: str, recording: str) -> str:
        return f"{self.results}/{dataset}/figures/quality/{recording}.png"

    def figure(self, dataset: str, name: str) -> list[str]:
        return [f"{self.results}/{dataset}/figures/{name}.{ending}" for ending in ("png", "pdf")]

    def provenance(self, dataset: str) -> str:
        return f"{self.results}/{dataset}/provenance.json"

    def simulated_sheet(self, dataset: str) -> str:
        return f"{self.results}/{dataset}/simulated/recordings.tsv"

    def simulated_files(self, dataset: str, recording: str) -> str:
        return f"{self.results}/{dataset}/simulated/files/{recording}"

    def truth(self, dataset: str, recording: str) -> str:
        return f"{self.results}/{dataset}/simulated/truth/{recording}.npz"

    def download(self, public: str, file: str) -> str:
        return f"{self.results}/downloads/{public}/{file}"

    def unpacked(self, public: str, member: str) -> str:
        return f"{self.results}/downloads/{public}/unpacked/{member}"

    def log(self, *parts: str) -> str:
        return f"{self.results}/logs/{'/'.join(parts)}.log"

    def calibration(self, name: str, *endings: str) -> list[str]:
        return [f"{self.results}/calibration/{name}.{ending}" for ending in endings]

    def calibration_runs(self, study: str, scenarios: str) -> str:
        return f"{self.results}/calibration/work/{study}/{scenarios}.npz"

    def ledger(self) -> list[str]:
        return [f"{self.results}/claims.{ending}" for ending in ("tsv", "json")]

    def report(self) -> str:
        return f"{self.results}/report.html"

    def summary(self) -> str:
        return f"{self.results}/report.json"

    def pages(self, dataset: str) -> str:
        return f"{self.results}/{dataset}/pages"
