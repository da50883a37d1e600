"""Prints the five highest-scoring lines of a Java file."""
import pathlib
import sys

import grpc
from faultline.v1 import inference_pb2, inference_pb2_grpc

address, path = sys.argv[1:]
with grpc.insecure_channel(address) as channel:
    request = inference_pb2.ScoreFileRequest(source=pathlib.Path(path).read_text(encoding="utf-8"))
    reply = inference_pb2_grpc.InferenceServiceStub(channel).ScoreFile(request, timeout=30)

print(reply.model)
for line in sorted(reply.lines, key=lambda line: -line.score)[:5]:
    print(f"{line.line} {line.score:.4f}")
