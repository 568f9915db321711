# Build from the repository's root: docker build -f infra/Dockerfile .
FROM node:20.19.5-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts && rm -r src

FROM node:20.19.5-bookworm-slim
COPY --from=build /app /app
# A new volume takes its owner from the folder that it covers.
RUN install -d -o node -g node /data
USER node
WORKDIR /data
ENTRYPOINT ["node", "/app/dist/cli/main.js"]
