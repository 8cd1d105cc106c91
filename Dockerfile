# The official PostgreSQL image with pg_paths installed.
ARG PG_MAJOR=17

FROM postgres:${PG_MAJOR}-bookworm AS build
RUN apt-get update && apt-get install --yes --no-install-recommends \
    g++ make libboost-dev tao-pegtl-dev "postgresql-server-dev-$PG_MAJOR"
COPY . /pg_paths
RUN make -C /pg_paths -j "$(nproc)" install DESTDIR=/stage

FROM postgres:${PG_MAJOR}-bookworm
COPY --from=build /stage/usr/ /usr/
