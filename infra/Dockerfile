# Build from the top of the repository:
#   docker build -f infra/Dockerfile --target cpu -t faultline:cpu .
#   docker build -f infra/Dockerfile --target cuda -t faultline:cuda .
ARG NODE_IMAGE=node:22-bookworm-slim
# tfjs-node-gpu 4.22 downloads libtensorflow 2.9.1, which loads the libraries of CUDA 11 and cuDNN 8.
# NVIDIA deletes old tags, so this is the last release of CUDA 11. It is for x86-64 only, as that download is.
ARG CUDA_IMAGE=nvidia/cuda:11.8.0-cudnn8-runtime-ubuntu22.04

FROM ${NODE_IMAGE} AS build
WORKDIR /source
COPY package.json package-lock.json .npmrc ./
RUN npm ci --omit=dev --ignore-scripts
COPY . .
# With the lock file in place, packing would install the development tools too.
RUN rm package-lock.json \
 && mkdir /app \
 && tar -xzf "$(npm run --silent package)" -C /app --strip-components=1 \
 && rm -r node_modules/esbuild node_modules/@esbuild node_modules/.bin/esbuild \
 && mv node_modules /app/ \
 && /app/bin/faultline --version

FROM ${NODE_IMAGE} AS native-cpu
RUN apt-get update && apt-get install -y --no-install-recommends g++ python3 python3-pip ca-certificates
COPY --from=build /app /app
RUN FAULTLINE_NATIVE_DIR=/opt/native /app/bin/faultline setup --route wheel \
 && rm -r /opt/native/wheel/tensorflow/include

# Built on the image that it will run on, so that the binding finds the C library that it was linked with.
FROM ${CUDA_IMAGE} AS native-cuda
RUN apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends g++ make python3 ca-certificates
COPY --from=build /usr/local/bin/ /usr/local/bin/
COPY --from=build /usr/local/lib/node_modules/ /usr/local/lib/node_modules/
COPY --from=build /app /app
RUN FAULTLINE_NATIVE_DIR=/opt/native /app/bin/faultline setup --route download

FROM ${CUDA_IMAGE} AS cuda
COPY --from=build /usr/local/bin/node /usr/local/bin/node
COPY --from=native-cuda /opt/native /opt/native
COPY --from=build /app /app
ENV FAULTLINE_NATIVE_DIR=/opt/native FAULTLINE_HOME=/tmp/faultline FAULTLINE_HOST=0.0.0.0
USER 10001:10001
EXPOSE 50051
ENTRYPOINT ["/app/bin/faultline"]
CMD ["serve", "trainer"]

FROM ${NODE_IMAGE} AS cpu
COPY --from=native-cpu /opt/native /opt/native
COPY --from=build /app /app
ENV FAULTLINE_NATIVE_DIR=/opt/native FAULTLINE_HOME=/tmp/faultline FAULTLINE_HOST=0.0.0.0
USER 10001:10001
EXPOSE 50051
ENTRYPOINT ["/app/bin/faultline"]
CMD ["serve"]
