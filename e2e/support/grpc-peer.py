"""A gRPC peer in Python, on the classes that protoc made in the current folder.

  grpc-peer.py call MODULE ADDRESS   makes the calls on standard input, and prints their replies
  grpc-peer.py serve MODULE          serves calculator.js's service, and prints its port

A call is [method, requests]. Messages are ProtoJSON.
"""

import importlib
import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor

import grpc
from google.protobuf import descriptor_pb2, json_format, symbol_database


def methods_of(service):
    """Each method's name, kind as grpcio spells it, and classes of request and reply."""
    described = descriptor_pb2.ServiceDescriptorProto()
    service.CopyToProto(described)
    for method in described.method:
        sides = (method.client_streaming, method.server_streaming)
        kind = "_".join("stream" if streams else "unary" for streams in sides)
        request, reply = (
            symbol_database.Default().GetSymbol(name.lstrip("."))
            for name in (method.input_type, method.output_type)
        )
        yield method.name, (kind, request, reply)


def call(service, address):
    methods = dict(methods_of(service))
    results = []
    with grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]) as channel:
        for name, values in json.load(sys.stdin):
            kind, request, reply = methods[name]
            path = f"/{service.full_name}/{name}"
            stub = getattr(channel, kind)(path, request.SerializeToString, reply.FromString)
            requests = (json_format.ParseDict(value, request()) for value in values)
            outcome = stub(requests if kind.startswith("stream") else next(requests))
            replies = outcome if kind.endswith("stream") else [outcome]
            results.append([json_format.MessageToDict(each) for each in replies])
    json.dump(results, sys.stdout)


def serve(service):
    from google.protobuf.wrappers_pb2 import DoubleValue
    from terms.expr.adt_pb2 import Expr
    from terms.outcome.adt_pb2 import Outcome

    def evaluate(expr):
        if expr.type == Expr.NUMBER:
            return Outcome(type=Outcome.KNOWN, known=expr.number)
        if expr.type == Expr.VARIABLE:
            return Outcome(type=Outcome.UNBOUND, unbound={"name": expr.variable.name})
        parts = [evaluate(part) for part in expr.sum]
        total = Outcome(type=Outcome.KNOWN, known=sum(part.known for part in parts))
        return next((part for part in parts if part.type == Outcome.UNBOUND), total)

    behaviours = {
        "Evaluate": lambda expr, _: evaluate(expr),
        "Count": lambda limit, _: (Expr(type=Expr.NUMBER, number=n) for n in range(limit.value)),
        "Total": lambda exprs, _: DoubleValue(value=sum(evaluate(expr).known for expr in exprs)),
        "Converse": lambda exprs, _: map(evaluate, exprs),
    }
    handlers = {
        name: getattr(grpc, f"{kind}_rpc_method_handler")(
            behaviours[name], request.FromString, reply.SerializeToString
        )
        for name, (kind, request, reply) in methods_of(service)
    }
    server = grpc.server(
        ThreadPoolExecutor(2), [grpc.method_handlers_generic_handler(service.full_name, handlers)]
    )
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    os.write(sys.stdout.fileno(), f"{port}\n".encode())
    server.wait_for_termination()


if __name__ == "__main__":
    role, module, *arguments = sys.argv[1:]
    sys.path.insert(0, os.getcwd())
    (declared,) = importlib.import_module(module).DESCRIPTOR.services_by_name.values()
    {"call": call, "serve": serve}[role](declared, *arguments)
