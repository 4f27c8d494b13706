import os
import sys

import pytest
from pyspark.sql import SparkSession

import lemmaton
from lemmaton import spark as lm

TEXTS = ["The mice were running.", None, "", "Dr. Lee doesn't like naïve 🐭 geese."]


@pytest.fixture(scope="module")
def frame():
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    builder = SparkSession.builder.master("local-cluster[2,1,1024]")
    spark = builder.config("spark.driver.host", "127.0.0.1").config("spark.ui.enabled", "false").getOrCreate()
    yield spark.createDataFrame([(text,) for text in TEXTS * 50], "text string").repartition(4)
    spark.stop()


def test_columns_equal_the_command_line(frame, command):
    def expected(text):
        if text is None:
            return (None,) * 5
        rows = [line.split("\t") for line in command("analyze", "en", text=text).splitlines() if line]
        edits = [command(*job, text=text) for job in [("stem", "en"), ("stem", "porter"), ("stopwords", "en")]]
        return ([row[0] for row in rows], [row[1] for row in rows], *edits)

    columns = [lm.tokens("text"), lm.lemmas("text"), lm.stem("text"), lm.stem("text", "porter")]
    rows = frame.select("text", *columns, lm.remove_stop_words("text")).collect()
    wanted = {text: expected(text) for text in TEXTS}
    assert len(rows) == 200
    assert [tuple(row[1:]) for row in rows] == [wanted[row.text] for row in rows]


def test_search_keys_are_those_of_the_model(frame, en):
    rows = frame.select("text", lm.search_keys("text")).collect()
    assert [row[1] for row in rows] == en.search_keys([row.text for row in rows])


def test_a_model_from_memory_is_shipped_once(frame):
    model = lemmaton.compile(text='Word -> "rodent":"mice" ;')
    before = len(frame.sparkSession.sparkContext.listFiles)
    stems = frame.select(lm.stem("text", model), lm.tokens("text", model)).collect()
    assert "The rodent were running." in {row[0] for row in stems}
    assert len(frame.sparkSession.sparkContext.listFiles) == before + 1
