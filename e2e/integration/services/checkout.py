"""Serves one request, logs in it, and prints its trace ID. `opentelemetry-instrument` does all the set-up."""

import logging

from flask import Flask
from opentelemetry import trace

# The SDK reports a failed export through logging, so that must reach standard error.
errors = logging.StreamHandler()
errors.addFilter(lambda record: record.name != "checkout")
logging.getLogger().addHandler(errors)

log = logging.getLogger("checkout")
app = Flask(__name__)


@app.get("/pay")
def pay():
    with trace.get_tracer("checkout").start_as_current_span("charge") as span:
        log.warning("card %s was declined", "<b>4242</b>")
        return trace.format_trace_id(span.get_span_context().trace_id)


log.warning("starting")
with app.test_client().get("/pay") as reply:
    print(reply.text)
