<?php
$config = [
    'baseurlpath' => 'http://127.0.0.1:@PORT@/',
    'certdir' => __DIR__,
    'tempdir' => __DIR__,
    'timezone' => 'UTC',
    'secretsalt' => 'for the benchmark',
    'auth.adminpassword' => '@PASSWORD@',
    'logging.handler' => 'errorlog',
    'logging.level' => SimpleSAML\Logger::ERR,
    'enable.saml20-idp' => true,
    'module.enable' => ['exampleauth' => true, 'core' => true, 'saml' => true],
    'session.phpsession.savepath' => __DIR__,
    'session.cookie.secure' => false,
    'metadata.sources' => [['type' => 'flatfile', 'directory' => __DIR__]],
];
