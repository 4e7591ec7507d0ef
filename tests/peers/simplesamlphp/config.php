<?php
// The working folder is the test's own, and is named by PEER_FOLDER.
$folder = getenv('PEER_FOLDER');
$config = [
    'baseurlpath' => "http://{$_SERVER['HTTP_HOST']}/",
    'certdir' => $folder,
    'tempdir' => $folder,
    'timezone' => 'UTC',
    'secretsalt' => 'for tests',
    'auth.adminpassword' => 'for tests',
    'logging.handler' => 'errorlog',
    'enable.saml20-idp' => true,
    'module.enable' => ['exampleauth' => true, 'core' => true, 'saml' => true],
    'session.phpsession.savepath' => $folder,
    'session.cookie.secure' => false,
    'metadata.sources' => [
        ['type' => 'flatfile', 'directory' => __DIR__],
        ['type' => 'xml', 'file' => "$folder/placet.xml"],
    ],
];
