"""Builds the Spark module, and starts Spark from the jars that Maven fetched for it."""

import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from harness import ROOT, jvm, maven, process, tell

TARGET = ROOT / "spark" / "target"
HOME = TARGET / "spark-home"
JAR = TARGET / "rowsieve-spark.jar"
LOOPBACK = {
    "spark.ui.enabled": "false",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
}


@cache
def build() -> None:
    """Does nothing unless a source has changed."""
    stamp = HOME / "built"
    if not maven.is_built(stamp, "spark", (ROOT / "spark" / "src" / "test").rglob("*")):
        tell("building the Spark module")
        maven.build("spark", "-Pspark", "-DskipTests", "verify")
        (HOME / "RELEASE").touch()
        stamp.touch()


def run(main_class: str, arguments: Sequence[str], cores: int, heap: str, scratch: Path) -> str:
    """Runs a class of the module's tests in local mode, as bin/spark-submit would, for its output."""
    build()
    variables = {
        **os.environ,
        "JAVA_HOME": str(maven.JDK),
        "SPARK_HOME": str(HOME),
        "SPARK_SCALA_VERSION": "2.13",
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_HOSTNAME": "localhost",
    }
    settings = {**LOOPBACK, "spark.local.dir": scratch, "spark.sql.warehouse.dir": scratch}
    submit = [
        "org.apache.spark.deploy.SparkSubmit",
        *("--master", f"local[{cores}]", "--driver-memory", heap, "--class", main_class),
        *("--driver-class-path", f"{JAR}:{TARGET / 'test-classes'}"),
        *("--driver-java-options", os.environ.get("ROWSIEVE_JAVA_OPTS", "")),
        *(word for key, value in settings.items() for word in ("--conf", f"{key}={value}")),
        str(JAR),
        *arguments,
    ]
    # Spark's launcher prints the JVM's command line, after a line with one NUL, in words that end
    # with NUL.
    launcher = [jvm.JAVA, "-cp", f"{HOME}/jars/*", "org.apache.spark.launcher.Main", *submit]
    command = process.run(launcher, variables).output.partition("\0\n")[2].split("\0")[:-1]
    return process.run(command, variables).output
