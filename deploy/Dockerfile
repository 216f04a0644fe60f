# Build from the repository's root: docker build -f deploy/Dockerfile --target job -t riffle-job .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn --batch-mode --no-transfer-progress -Dquick -Dmaven.test.skip -pl cli -am package \
    && mkdir /opt/riffle && tar -xzf cli/target/riffle-*.tar.gz --strip-components=1 -C /opt/riffle

# The riffle command.
FROM eclipse-temurin:17-jre AS console
COPY --from=build /opt/riffle /opt/riffle
RUN useradd --create-home riffle
USER riffle
WORKDIR /home/riffle
ENV PATH=/opt/riffle/bin:$PATH LC_ALL=C.UTF-8
CMD ["riffle", "--help"]

# Flink with the job jar, for the JobManager and the TaskManagers alike.
FROM flink:2.2.1-java17 AS job
COPY --from=build /src/jobs/target/riffle-jobs-*-job.jar /opt/flink/usrlib/riffle-job.jar
# A volume that is mounted here takes this owner.
RUN install -d -o flink -g flink /opt/flink/state
