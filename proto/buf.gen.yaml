version: v2
clean: true
plugins:
  - local: protoc-gen-ts_proto
    out: generated
    opt:
      - outputServices=grpc-js
      - env=node
      - outputJsonMethods=false
      - useExactTypes=false
      - annotateFilesWithVersion=false
      - exportCommonSymbols=false
      - enumsAsLiterals=true
