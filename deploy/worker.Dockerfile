# Build from the project's root: docker build -f deploy/worker.Dockerfile -t kirari-worker .

# The full image has the compiler that SQLite's addon needs where no prebuilt one fits.
FROM node:22-bookworm AS build
ENV NEXT_TELEMETRY_DISABLED=1
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
COPY scripts/prepare.js scripts/
RUN npm ci --include=dev --no-audit --no-fund
COPY . .
# dockerode is kept, so that the same image can run `kirari fleet --launcher docker`.
RUN node scripts/build.js \
  && npm pkg set dependencies.dockerode="$(node -p "require('dockerode/package.json').version")" \
  && npm pkg delete devDependencies peerDependencies peerDependenciesMeta \
  && npm prune --omit=dev

FROM node:22-bookworm-slim
ENV NODE_ENV=production
WORKDIR /app
# The code stays root's, so that a task cannot rewrite it.
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN chmod +x dist/cli.js \
  && ln -s /app/dist/cli.js /usr/local/bin/kirari \
  && install -d -o node -g node .kirari
USER node
# The launcher gives the whole command: kirari worker URL.
CMD ["kirari", "worker", "--help"]
