FROM python:3.11-slim

COPY . /source
RUN pip install --no-cache-dir /source \
    && rm -r /source \
    && useradd --create-home --uid 10001 rbm \
    && install -d -o rbm -m 700 /data

USER 10001
WORKDIR /home/rbm
ENV RBM_DATABASE_URL=sqlite:////data/rbm.sqlite
VOLUME /data
EXPOSE 8501
HEALTHCHECK CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8501/_stcore/health', timeout=5)"]
CMD ["rbm", "--host=0.0.0.0", "--port=8501", "--no-browser"]
