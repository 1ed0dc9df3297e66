/** What `--help` ends with, by command. */
export const EXAMPLES: Record<string, string[]> = {
  sluice: [
    'sluice access.log',
    'sluice serve /var/log/nginx',
    "sluice report 'u_ex*.log' --filter 'status:5xx'",
    'sluice top access.log --by route --sort p95',
    'sluice export app.log --filter is:error --output errors.csv',
  ],
  serve: [
    'sluice serve /var/log/nginx --port 8700',
    'ssh -L 8700:127.0.0.1:8700 SERVER   # on your own machine; then open the URL',
  ],
  report: [
    'sluice report /var/log/nginx',
    "sluice report access.log --filter 'path:/api/* time>=2026-03-01' --json",
    'kubectl logs deploy/shop | sluice report -',
    "sluice report 'hdfs:///logs/2026/*/*.gz' --spark sc://spark.example:15002",
  ],
  top: [
    'sluice top access.log --by route --sort p95',
    'sluice top access.log --by client,status --filter is:error',
    'sluice top app.jsonl --by service --of db.rows --sort p95',
    'sluice top app.log --by hour --sort key --limit 0',
  ],
  incidents: ['sluice incidents /var/log/nginx', "sluice incidents access.log --filter 'path:/api/*' --json"],
  patterns: ['sluice patterns app.log', "sluice patterns app.log --filter 'level>=warn' --json"],
  inspect: ['sluice inspect app.log', 'sluice inspect /var/log/shop --date-order dmy --json'],
  cache: ['sluice cache', 'sluice cache --clear'],
  export: [
    'sluice export access.log --filter status:5xx --output errors.csv',
    'sluice export access.log --as jsonl --columns time,path,duration',
    "sluice export app.log.gz --as raw --filter 'level>=warn' | less",
    "sluice export 'u_ex*.log' --filter is:error --as log --output errors.log.gz",
    'sluice export /var/log/nginx --as parquet --by-day --output requests',
    'sluice export s3a://logs/web --spark sc://spark.example --save-table requests',
  ],
  sql: [
    "sluice sql access.log --query 'SELECT status, count(*) FROM logs GROUP BY ALL'",
    "sluice sql access.log --filter is:error --query 'SELECT time, path FROM logs' --as csv",
    "sluice sql app.log --query 'DESCRIBE logs'",
  ],
};
